import { messageOf } from '../../errors/describe.js';
import { ignore } from '../../tasks/serial.js';
import type { Chunk } from './input.js';
import { errorAt } from './reader.js';

/** Browsers inflate all that they are given at once, to as much as a thousand times its size. */
const FEED_LENGTH = 2 ** 14;

/** Inflates as the output is asked for. Not a pipe, which would read ahead and mix the source's errors with its own. */
export async function* gunzip(chunks: AsyncIterable<Chunk>): AsyncGenerator<Uint8Array> {
  const { readable, writable } = new DecompressionStream('gzip');
  const writer = writable.getWriter();
  const reader = readable.getReader();
  let output: Promise<ReadableStreamReadResult<Uint8Array>> | undefined;

  /** The output that comes until `taken` settles, or without it all the rest. */
  async function* drain(taken?: Promise<void>): AsyncGenerator<Uint8Array> {
    for (;;) {
      output ??= reader.read();
      const step = await (taken ? Promise.race([output, taken]) : output).catch(damaged);
      if (!step || step.done) return;
      output = undefined;
      yield step.value;
    }
  }

  try {
    for await (const chunk of chunks) {
      if (typeof chunk === 'string') damaged('text follows the bytes');
      for (let at = 0; at < chunk.length; at += FEED_LENGTH) {
        yield* drain(writer.write(chunk.slice(at, at + FEED_LENGTH)));
      }
    }
    writer.close().catch(ignore);
    yield* drain();
  } finally {
    reader.cancel().catch(ignore);
  }
}

function damaged(cause: unknown): never {
  const problem = 'The gzip data is cut off, damaged, or several files joined together';
  throw errorAt('SYNTAX', `${problem} (${messageOf(cause)})`, 1);
}
