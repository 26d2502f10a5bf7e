/** Brings a store of format 1 to format 2. It is one checkpoint, and so happens whole or not at all. */
import { FORMAT_1_VALUE_KEYS } from '../dictionary/term-key.js';
import { allOrderRows } from '../order/rows.js';
import { adding, removing } from '../runs/delta.js';
import { BY_TEXT, type Pairs } from '../runs/pairs.js';
import { concat, type Run, slice } from '../runs/run.js';
import { hasOrder, type Tables } from '../tables/schema.js';
import type { Draft } from './draft.js';

export async function migrate(draft: Draft): Promise<void> {
  const { base, task, tuning } = draft;
  // Another tab may have done it while this one waited for the write lock.
  if (hasOrder(base.tables)) return;
  draft.raiseFormat();
  for await (const keys of joined(valueKeysOf(base.tables), tuning.chunkQuads))
    await draft.change('keys', removing(keys));
  for await (const rows of joined(allOrderRows(base.tables, task), tuning.chunkQuads))
    await draft.change('order', adding(rows.sorted()));
}

async function* valueKeysOf({ keys }: Tables): AsyncGenerator<Pairs> {
  for (const { low, high } of FORMAT_1_VALUE_KEYS) {
    const range = { lows: BY_TEXT.of([0], [low]), highs: BY_TEXT.of([0], [high]) };
    for await (const { run, spans } of keys.scan(range)) yield slice(run, spans[1], spans[2]);
  }
}

/** The runs, joined until they have `size` entries. */
async function* joined<R extends Run<R>>(runs: AsyncIterable<R>, size: number): AsyncGenerator<R> {
  const held: R[] = [];
  let count = 0;
  for await (const run of runs) {
    held.push(run);
    if ((count += run.length) < size) continue;
    yield concat(run.type, held.splice(0));
    count = 0;
  }
  if (held.length > 0) yield concat(held[0].type, held);
}
