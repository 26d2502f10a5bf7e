import { ignore } from '../tasks/serial.js';
import type { Cursor } from '../rpc/channel.js';

/** Frees the revision of a run that the app dropped half-way without ending it. */
const abandoned = new FinalizationRegistry<Cursor<unknown>>((cursor) => void cursor.cancel());

/** A cursor's steps, decoded, less the empty ones. One is fetched ahead, so the engine works while the app does. */
export async function* readCursor<Step, T extends { length: number }>(
  open: () => Cursor<IteratorResult<Step, Step>>,
  decode: (step: Step) => T,
): AsyncGenerator<T, void> {
  const cursor = open();
  // Only this generator refers to the token, so the two are collected together.
  const token = {};
  try {
    for (let next = cursor.next(), isFirst = true; ; isFirst = false) {
      const { value, done } = await next;
      if (!done) (next = cursor.next()).catch(ignore);
      if (!done && isFirst) abandoned.register(token, cursor, token);
      const decoded = decode(value);
      if (decoded.length > 0) yield decoded;
      if (done) return;
    }
  } finally {
    abandoned.unregister(token);
    await cursor.cancel();
  }
}
