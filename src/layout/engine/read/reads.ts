/** The operations that read objects. Each sees one revision. */
import type { Call } from '../../../engine/call.js';
import { type Run, startRun, streamRun } from '../../../engine/live/watch.js';
import { lookUp, NO_ID } from '../../../storage/index.js';
import { ignore } from '../../../tasks/serial.js';
import { nextTask } from '../../../tasks/timers.js';
import type { EncodedTerm } from '../../../terms/encoded-term.js';
import { packBatch } from '../../packing.js';
import type { Home, ObjectBatch, PackedBatch, ReadRequest } from '../../protocol.js';
import { BATCH_OBJECTS, type Finder, type Member } from './members.js';
import { countAll, counted, itemsIn, openFinder, select } from './select.js';
import { Shown } from '../live/shown.js';
import { examineTouched } from '../live/touched.js';
import { updateWindow } from '../live/window.js';

export function getAll(
  call: Call,
  { home, ids }: { home: Home; ids: readonly EncodedTerm[] },
): AsyncGenerator<(object | undefined)[], (object | undefined)[]> {
  return call.stream(async function* (tables) {
    const finder = await openFinder(call, tables, { home, query: { conditions: [], order: [], offset: 0 } });
    for (let from = 0; ;) {
      const found = await lookUp(tables, ids.slice(from, (from += BATCH_OBJECTS)));
      const subjects = await finder.candidates.narrow(
        [...new Set(found)].filter((id) => id !== NO_ID),
        true,
      );
      const members = await finder.examine(subjects, true);
      const read = await finder.objectsOf(members);
      const byId = new Map(members.map(({ id }, at) => [id, read[at]]));
      const objects = Array.from(found, (id) => byId.get(id));
      if (from >= ids.length) return objects;
      yield objects;
    }
  });
}

export function objects(call: Call, request: ReadRequest): AsyncGenerator<PackedBatch, PackedBatch> {
  return streamRun(call, request.live, (run) => oneAhead(batchesOf(call, request, run)));
}

/** The last batch is the return value, so that a small result takes one round trip. */
async function* batchesOf(
  call: Call,
  request: ReadRequest,
  run: Run,
): AsyncGenerator<PackedBatch, PackedBatch> {
  const { limit = Infinity, query, live } = request;
  const finder = await openFinder(call, run.tables, request);
  const wanted = limit === 0 ? 0 : query.offset + limit;
  const previous = live?.isFresh ? undefined : (run.watch?.memory as Shown | undefined);
  const shown = run.watch && new Shown(previous);
  const batches =
    previous && run.touched && !query.search
      ? [await updateWindow(finder, previous.window, wanted, run.touched)]
      : select(call, finder, wanted, query.offset === 0);

  const packedAs = query.isForMismatches ? undefined : finder.graphs.shape;
  let batch: ObjectBatch = { entries: [], scores: [] };
  let skip = query.offset;
  for await (const members of batches) {
    shown?.hide(members.slice(0, skip));
    for (let from = skip; from < members.length; from += BATCH_OBJECTS) {
      const part = members.slice(from, from + BATCH_OBJECTS);
      if (shown) await shown.show(finder, part, batch.entries);
      else batch.entries.push(...(await finder.objectsOf(part)));
      if (query.search) batch.scores.push(...part.map(({ score }) => score!));
      if (batch.entries.length < BATCH_OBJECTS / 2) continue;
      yield packBatch(batch, packedAs);
      batch = { entries: [], scores: [] };
    }
    skip = Math.max(0, skip - members.length);
  }
  if (run.watch) run.watch.memory = shown!.finish();
  return await packBatch(batch, packedAs);
}

/** Makes the next batch while the page unpacks the last, which takes it a good part of that time. */
async function* oneAhead<T>(source: AsyncGenerator<T, T>): AsyncGenerator<T, T> {
  try {
    for (let next = source.next(); ;) {
      const { done, value } = await next;
      if (done) return value;
      // In a later task, or the batch would not leave until the work pauses.
      (next = nextTask().then(() => source.next())).catch(ignore);
      yield value;
    }
  } finally {
    await source.return(undefined as never);
  }
}

export async function count(call: Call, request: ReadRequest): Promise<number> {
  const { limit = Infinity, query, live } = request;
  const run = await startRun(call, live);
  try {
    const finder = await openFinder(call, run.tables, request);
    const isKept = run.watch && !finder.isDecidedByIds && !query.search;
    const all = await (isKept ? updateCount(finder, run) : countAll(call, finder, query.offset + limit));
    return Math.max(0, all - query.offset);
  } finally {
    run.release();
  }
}

interface Tally {
  total: number;
  readonly byMember: Map<EncodedTerm, number>;
}

/** A count that needs a look at each member keeps what it saw, and looks again only at those that are touched. */
async function updateCount(finder: Finder, { watch, touched }: Run): Promise<number> {
  const tally = (touched && (watch!.memory as Tally)) || { total: 0, byMember: new Map() };
  const add = (members: readonly Member[]): void => {
    for (const member of members) {
      tally.byMember.set(member.term, itemsIn(finder, member));
      tally.total += itemsIn(finder, member);
    }
  };
  if (touched) {
    const { terms, members } = await examineTouched(finder, touched, false);
    for (const term of terms) {
      tally.total -= tally.byMember.get(term) ?? 0;
      tally.byMember.delete(term);
    }
    add(members);
  } else {
    for await (const members of counted(finder, Infinity)) add(members);
  }
  watch!.memory = tally;
  return tally.total;
}
