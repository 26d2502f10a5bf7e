/** Turns scored literals into the quads that have them, best first, and only as far as the reader goes. */
import { rowsInRanges } from '../dataset/index-reads.js';
import type { Matching, Pattern } from '../dataset/pattern.js';
import { lookUpConstants } from '../dataset/plan.js';
import { applyChecks, type RowCheck, rowChecks } from '../dataset/row-checks.js';
import { IdNumbering, leadingRanges, MAX_READ_AHEAD } from '../storage/index.js';
import { Ranking } from './ranking.js';
import type { ScoredLiterals } from './score.js';

const FIRST_LITERALS = 256;
const LAST_LITERALS = 4096;

/** The most quads that are held to be put in order. Those of a single literal need no ordering, and stream. */
const MAX_HELD_QUADS = 8192;

/** The hits that `pattern` accepts. `expected` is how many the reader is likely to take. */
export async function* hitsOf(
  matching: Matching,
  pattern: Pattern,
  matches: ScoredLiterals,
  expected = Infinity,
): AsyncGenerator<Int32Array> {
  if (matches.literals.length === 0) return;
  const constants = await lookUpConstants(matching.tables, pattern);
  if (constants.some((ids) => ids?.length === 0)) return;
  const checks = rowChecks(matching, { pattern, constants, sought: [] });
  const ranking = new Ranking(matches);
  let count = Math.max(1, Math.min(expected, FIRST_LITERALS));
  for (; ranking.size > 0; count = Math.min(LAST_LITERALS, 4 * count)) {
    yield* expand(matching, checks, matches, ranking.take(count));
  }
}

/** Reads the literals' quads in one pass over the index. If they prove too many to hold, it takes half at a time. */
async function* expand(
  matching: Matching,
  checks: readonly RowCheck[],
  matches: ScoredLiterals,
  places: readonly number[],
): AsyncGenerator<Int32Array> {
  const hitsByLiteral = new Map<number, { place: number; cells: number[] }>();
  for (const place of places) hitsByLiteral.set(matches.literals[place], { place, cells: [] });
  const take = () => new Int32Array([...hitsByLiteral.values()].flatMap(({ cells }) => cells.splice(0)));
  const ranges = leadingRanges(Int32Array.from(hitsByLiteral.keys()).sort());
  const isSingle = places.length === 1;
  let held = 0;
  for await (let rows of rowsInRanges(matching.tables, 'OSPG', ranges, isSingle ? 1 : MAX_READ_AHEAD)) {
    if (checks.length > 0) rows = await applyChecks(checks, rows);
    for (let at = 0; at < rows.length; at += 4) {
      const { place, cells } = hitsByLiteral.get(rows[at + 2])!;
      cells.push(rows[at], rows[at + 1], rows[at + 2], rows[at + 3], place);
    }
    if (isSingle) yield take();
    else if ((held += rows.length / 4) > MAX_HELD_QUADS) break;
    await matching.task.pace();
  }
  if (held <= MAX_HELD_QUADS) return yield take();
  hitsByLiteral.clear();
  yield* expand(matching, checks, matches, places.slice(0, places.length >> 1));
  yield* expand(matching, checks, matches, places.slice(places.length >> 1));
}

/** Finds a literal's place in the matches. */
export function placesOf({ literals }: ScoredLiterals): IdNumbering {
  const places = new IdNumbering(literals.length + 1);
  for (const literal of literals) places.add(literal);
  return places;
}

/** The hits that `pattern` accepts among the quads of some sorted subjects. */
export async function* hitsAbout(
  matching: Matching,
  pattern: Pattern,
  places: IdNumbering,
  subjects: Int32Array,
): AsyncGenerator<Int32Array> {
  const constants = await lookUpConstants(matching.tables, pattern);
  const checks = rowChecks(matching, { pattern, constants, sought: [] });
  for await (const all of rowsInRanges(matching.tables, 'SPOG', leadingRanges(subjects), MAX_READ_AHEAD)) {
    const rows = await applyChecks(
      checks,
      all.filter((_, at) => places.find(all[at - (at % 4) + 2]) >= 0),
    );
    const hits: number[] = [];
    for (let at = 0; at < rows.length; at += 4)
      hits.push(...rows.subarray(at, at + 4), places.find(rows[at + 2]));
    yield new Int32Array(hits);
    await matching.task.pace();
  }
}
