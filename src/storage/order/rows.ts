/** Which rows the table `order` must have for the quads. */
import type { Task } from '../../tasks/task.js';
import { asEncodedTerm, type EncodedTerm, isXsdLiteral, LITERAL } from '../../terms/encoded-term.js';
import { MAX_READ_AHEAD } from '../btree/leaf-cursor.js';
import { CHUNKED, chunkRanges } from '../dictionary/entries.js';
import { IdNumbering } from '../dictionary/id-numbering.js';
import { kindOfId, makeId } from '../dictionary/ids.js';
import { readSortedTerms } from '../dictionary/read-terms.js';
import type { Delta } from '../runs/delta.js';
import { BY_NUMBER } from '../runs/pairs.js';
import { difference } from '../runs/run.js';
import { TUPLES, Tuples } from '../runs/tuples.js';
import { hasOrder, type Tables } from '../tables/schema.js';
import { prefixRanges } from '../tables/tuple-ranges.js';
import type { Draft } from '../transaction/draft.js';
import { keyOfValue, NO_VALUE, type ScaledValue, scaledValueOf, setRow } from './keys.js';

/** Terms that the caller has at hand, with the id of each. */
export interface KnownTerms {
  readonly ids: ArrayLike<number>;
  readonly terms: readonly EncodedTerm[];
}

/** The values of the literals that are numbers or dates, by id. A `Map` would take several times as long. */
class Values {
  private readonly places = new IdNumbering();
  private readonly values: ScaledValue[] = [];

  add({ ids, terms }: KnownTerms): this {
    for (let at = 0; at < terms.length; at++)
      if (isXsdLiteral(terms[at])) this.values[this.places.add(ids[at])] = scaledValueOf(terms[at]);
    return this;
  }

  of(id: number): ScaledValue {
    const place = this.places.find(id);
    return place < 0 ? NO_VALUE : this.values[place];
  }
}

/** Follows a change that the indexes have just had, given in the order POSG. `known` has all of its XSD literals. */
export async function changeOrder(draft: Draft, quads: Delta<Tuples>, known?: KnownTerms): Promise<void> {
  const { tables } = draft;
  const [used, loosened] = [pairsOf(quads.added), pairsOf(quads.removed)];
  if (!hasOrder(tables) || used.length + loosened.length === 0) return;
  const uses = loosened.length > 0 ? await tables.POSG.counts(prefixRanges(loosened, 2)) : [];
  const unused = loosened.filter((_, at) => uses[at >> 2] === 0);
  const values = known && new Values().add(known);
  // Pages that are on their way to IndexedDB get no further while this thread is busy.
  async function rowsFor(pairs: Int32Array): Promise<Tuples> {
    if (pairs.length === 0) return TUPLES.empty;
    await draft.task.pace();
    const rows = rowsOf(pairs, values ?? (await readValues(tables, pairs)));
    await draft.task.pace();
    return rows.sorted();
  }
  const wanted = await rowsFor(used);
  const added = difference(wanted, await tables.order.find(wanted));
  await draft.change('order', { added, removed: await rowsFor(unused) });
}

/** The distinct predicates and literals of some quads in the order POSG, each followed by two zeros. */
function pairsOf({ cells }: Tuples): Int32Array {
  const found = new Int32Array(cells.length);
  let length = 0;
  for (let at = 0; at < cells.length; at += 4) {
    const isRepeat = at > 0 && cells[at + 1] === cells[at - 3] && cells[at] === cells[at - 4];
    if (isRepeat || kindOfId(cells[at + 1]) !== LITERAL) continue;
    found[length] = cells[at];
    found[length + 1] = cells[at + 1];
    length += 4;
  }
  return found.subarray(0, length);
}

/** Each row once, in no order, from one pass over the literals. */
export async function* allOrderRows(tables: Tables, task: Task): AsyncGenerator<Tuples> {
  const [lows, highs] = [LITERAL, LITERAL + 1].map(
    (kind) => new Tuples(Int32Array.of(makeId(kind, 0), 0, 0, 0)),
  );
  const predicates = new Set<number>();
  let literal: number | undefined;
  for await (const { run, spans } of tables.OSPG.scan({ lows, highs }, MAX_READ_AHEAD)) {
    const found: number[] = [];
    for (let at = 4 * spans[1]; at < 4 * spans[2]; at += 4) {
      if (run.cells[at] !== literal) predicates.clear();
      literal = run.cells[at];
      if (!predicates.has(run.cells[at + 2])) found.push(run.cells[at + 2], literal, 0, 0);
      predicates.add(run.cells[at + 2]);
    }
    const pairs = new Int32Array(found);
    yield rowsOf(pairs, await readValues(tables, pairs));
    await task.pace();
  }
}

function rowsOf(pairs: Int32Array, values: Values): Tuples {
  const cells = new Int32Array(pairs.length);
  for (let at = 0; at < pairs.length; at += 4) {
    const { scale, value } = values.of(pairs[at + 1]);
    setRow(cells, at, pairs[at], scale, keyOfValue(value), pairs[at + 1]);
  }
  return new Tuples(cells);
}

/** Of a long literal it reads only the first piece, unless that shows a datatype which may have a value. */
async function readValues(tables: Tables, pairs: Int32Array): Promise<Values> {
  const literals = new IdNumbering(pairs.length / 4 + 1);
  for (let at = 1; at < pairs.length; at += 4) literals.add(pairs[at]);
  const { numbers: ids, texts } = await tables.terms.find(BY_NUMBER.of(Array.from(literals.sortedIds())));
  const values = new Values().add({ ids, terms: texts as readonly EncodedTerm[] });
  for (const id of ids.filter((_, at) => texts[at] === CHUNKED)) {
    const [start = ''] = (await tables.chunks.find(chunkRanges([id]).lows)).texts;
    if (isXsdLiteral(asEncodedTerm(start)))
      values.add({ ids: [id], terms: await readSortedTerms(tables, [id]) });
  }
  return values;
}
