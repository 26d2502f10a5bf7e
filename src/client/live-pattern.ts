import type * as RDF from '@rdfjs/types';
import type { ItemBatch } from '../engine/reads.js';
import type { Cursor } from '../rpc/channel.js';
import type { Batch } from '../terms/batch.js';
import { keyOfTerm } from '../terms/objects/key.js';
import { readCursor } from './read-cursor.js';
import type { Refresh, SubscriptionRun } from './subscription.js';

/** Keeps the quads or terms of a pattern up to date from the engine's updates. Items that stay are the same objects. */
export function followPattern<T extends RDF.Term>(
  open: (run: SubscriptionRun) => Cursor<IteratorResult<ItemBatch, ItemBatch>>,
  decode: (batch: Batch) => T[],
): Refresh<T[]> {
  let shown = new Map<string, T>();
  return async (run) => {
    const found = new Map<string, T>();
    let touched: string[] | undefined;
    const decodeStep = (batch: ItemBatch): T[] => {
      touched ??= batch.touched && decode(batch.touched).map(keyOfTerm);
      return decode(batch);
    };
    let hasChanged = run.isFresh;
    for await (const items of readCursor(() => open(run), decodeStep)) {
      for (const item of items) {
        const key = keyOfTerm(item);
        hasChanged ||= !shown.has(key);
        found.set(key, shown.get(key) ?? item);
      }
    }
    if (touched) {
      for (const key of touched) if (!found.has(key) && shown.delete(key)) hasChanged = true;
      for (const [key, item] of found) shown.set(key, item);
    } else {
      hasChanged ||= found.size !== shown.size;
      shown = found;
    }
    return hasChanged ? [...shown.values()] : undefined;
  };
}
