/** The operations of full-text search. */
import { storedTables } from '../dataset/entailment.js';
import { countRows } from '../dataset/match.js';
import type { Matching, Pattern } from '../dataset/pattern.js';
import { inBatches } from '../engine/batches.js';
import type { Call } from '../engine/call.js';
import type { DerivedTables } from '../engine/features.js';
import { SixfoldError } from '../errors/error.js';
import type { Filter } from '../matchers/filter.js';
import { type IdNumbering, readBatch, type Tables } from '../storage/index.js';
import type { Task } from '../tasks/task.js';
import type { Batch } from '../terms/batch.js';
import type { EncodedTerm } from '../terms/encoded-term.js';
import { predicateFilter } from './coverage.js';
import { hitsAbout, hitsOf, placesOf } from './hits.js';
import { parseQuery } from './query.js';
import { type ScoredLiterals, scoreLiterals } from './score.js';
import { HIT_WIDTH, SCORE, type Search } from './search.js';
import { type IndexDefinition, readTextIndex, type TextIndex } from './settings.js';
import { createIndex, dropIndex, maintainTextIndex } from './text-index.js';
import { checkTextIndex } from './verify.js';

interface SearchRequest {
  readonly text: string;
  readonly prefix: boolean;
  /** The quads that may be hits. */
  readonly pattern: Pattern;
  readonly limit?: number;
}

/** Quads, and a score for each. */
export interface HitBatch extends Batch {
  readonly scores: readonly number[];
}

function createTextIndex(call: Call, { predicates }: { predicates?: readonly EncodedTerm[] }): Promise<void> {
  return call.scope.write(call, true, (draft) => createIndex(draft, predicates));
}

function dropTextIndex(call: Call): Promise<void> {
  return call.scope.write(call, true, dropIndex);
}

function search(call: Call, request: SearchRequest): AsyncGenerator<HitBatch, HitBatch> {
  return call.stream(async (tables) => {
    const { best, scores } = await openSearch(call.matching(tables), request);
    return inBatches(
      (cells) => readHits(tables, cells, scores),
      best(request.limit),
      HIT_WIDTH,
      request.limit,
    );
  });
}

function count(call: Call, request: SearchRequest): Promise<number> {
  return call.read(async (tables) =>
    countRows(
      (await openSearch(call.matching(tables), request)).best(request.limit),
      HIT_WIDTH,
      request.limit,
    ),
  );
}

/** Only stored quads are indexed, so an inferred reader finds the same. */
export async function openSearch(
  reader: Matching,
  { text, prefix, pattern }: SearchRequest,
): Promise<Search> {
  const matching = { ...reader, tables: storedTables(reader.tables) };
  const { totals, definition } = await requireIndex(matching.tables);
  const matches = await scoreLiterals({ ...matching, totals }, parseQuery(text, prefix));
  const indexed = onlyIndexed(pattern, definition);
  let places: IdNumbering | undefined;
  return {
    scores: matches.scores,
    best: (expected) => hitsOf(matching, indexed, matches, expected),
    about: (subjects) => hitsAbout(matching, indexed, (places ??= placesOf(matches)), subjects),
  };
}

/** For each word of a search, the literals that have it. Only those of `predicates` count, if the index names any. */
export async function scoreEachWord(
  tables: Tables,
  task: Task,
  text: string,
  completesLast: boolean,
): Promise<{ words: ScoredLiterals[]; predicates?: readonly EncodedTerm[] }> {
  const { totals, definition } = await requireIndex(tables);
  const { words, prefix } = parseQuery(text, completesLast);
  const queries = [
    ...words.map((word) => ({ words: [word] })),
    ...(prefix === undefined ? [] : [{ words: [], prefix }]),
  ];
  const scored: ScoredLiterals[] = [];
  for (const query of queries) scored.push(await scoreLiterals({ tables, task, totals }, query));
  return { words: scored, predicates: definition.predicates };
}

async function requireIndex(tables: Tables): Promise<TextIndex> {
  const index = await readTextIndex(tables);
  if (index) return index;
  throw new SixfoldError('NO_INDEX', 'The store has no text index. Call createTextIndex() first.');
}

/** An indexed literal may be the object of other predicates too. */
function onlyIndexed(pattern: Pattern, definition: IndexDefinition): Pattern {
  if (!definition.predicates) return pattern;
  const predicates: Filter = { op: 'and', parts: [predicateFilter(definition), pattern.filters[1]] };
  return { ...pattern, filters: pattern.filters.with(1, predicates) };
}

async function readHits(tables: Tables, hits: Int32Array, scoresByPlace: Float64Array): Promise<HitBatch> {
  const ids = new Int32Array((hits.length / HIT_WIDTH) * 4);
  const scores: number[] = [];
  for (let at = 0, to = 0; at < hits.length; at += HIT_WIDTH) {
    for (let column = 0; column < 4; column++) ids[to++] = hits[at + column];
    scores.push(scoresByPlace[hits[at + SCORE]]);
  }
  return { ...(await readBatch(tables, ids)), scores };
}

export const reads = { search, count };

export const writes = { createTextIndex, dropTextIndex };

export const derivedTables: DerivedTables = { maintain: maintainTextIndex, check: checkTextIndex };
