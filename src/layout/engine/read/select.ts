/** The members that a query asks for. */
import type { Call } from '../../../engine/call.js';
import type { Tables } from '../../../storage/index.js';
import type { Misfits, ReadRequest } from '../../protocol.js';
import { Graphs } from '../graphs.js';
import { inOrder } from './in-order.js';
import { BATCH_OBJECTS, Finder, type Member } from './members.js';
import { bestFirst } from './search.js';

export async function openFinder(call: Call, tables: Tables, { home, query }: ReadRequest): Promise<Finder> {
  return Finder.open(await Graphs.open(call.matching(tables), home), query);
}

/** The first `wanted`, those before the offset included. `withObjects` says that they are about to be read. */
export async function* select(
  call: Call,
  finder: Finder,
  wanted: number,
  withObjects: boolean,
): AsyncGenerator<Member[]> {
  if (wanted === 0) return;
  const { order, after, search } = finder.query;
  let batches: AsyncIterable<Member[]>;
  if (search) {
    const { scoreEachWord } = await call.feature<typeof import('../../../search/feature.js')>('search');
    const words = await scoreEachWord(finder.graphs.matching.tables, call.task, search.text, search.prefix);
    batches = bestFirst(finder, words, wanted, withObjects);
  } else if (order.length > 0) {
    batches = inOrder(finder, after && finder.order.placeOf(after), wanted, withObjects);
  } else {
    batches = inAnyOrder(finder, wanted, withObjects);
  }
  yield* firstOf(batches, wanted);
}

export async function* inAnyOrder(
  finder: Finder,
  wanted: number,
  withObjects: boolean,
): AsyncGenerator<Member[]> {
  for await (const ids of finder.candidates.batchesToRead(wanted, BATCH_OBJECTS))
    yield await finder.examine(ids, withObjects);
}

/** In batches that are neither empty nor too large. */
export async function* firstOf(
  batches: AsyncIterable<Member[]> | Member[][],
  wanted: number,
): AsyncGenerator<Member[]> {
  for await (const batch of batches) {
    const taken = batch.slice(0, wanted);
    for (let from = 0; from < taken.length; from += BATCH_OBJECTS)
      yield taken.slice(from, from + BATCH_OBJECTS);
    if ((wanted -= taken.length) === 0) return;
  }
}

/** Counts the items of the result and those before its offset. It may stop at `wanted`. */
export async function countAll(call: Call, finder: Finder, wanted: number): Promise<number> {
  const { candidates, query } = finder;
  if (finder.isDecidedByIds && query.conditions.length === 0) return candidates.countMembers(wanted);
  let count = 0;
  if (finder.isDecidedByIds) {
    for await (const ids of candidates.batches(wanted, 4 * BATCH_OBJECTS))
      if ((count += ids.length) >= wanted) break;
  } else {
    for await (const members of query.search
      ? select(call, finder, wanted, false)
      : counted(finder, wanted)) {
      for (const member of members) count += itemsIn(finder, member);
      if (count >= wanted) break;
    }
  }
  return count;
}

/** All the members of the result, which counting needs in no order. */
export async function* counted(finder: Finder, wanted: number): AsyncGenerator<Member[]> {
  for await (const members of inAnyOrder(finder, wanted, false)) yield behindCursor(finder, members);
}

export function behindCursor({ query, order }: Finder, members: Member[]): Member[] {
  const cursor = query.after && order.placeOf(query.after);
  return cursor ? members.filter((member) => order.compare(member, cursor) > 0) : members;
}

export function itemsIn({ query }: Finder, { object }: Member): number {
  return query.isForMismatches ? (object as Misfits).fields.length : 1;
}
