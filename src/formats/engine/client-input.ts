import type { Call } from '../../engine/call.js';
import { ignore } from '../../tasks/serial.js';
import { type Chunk, openInput } from '../input/input.js';

/** Progress counts what has arrived, so a browser's larger chunks of a file are cut. */
const PART_LENGTH = 1 << 19;

/** The input that the client sends for a call. */
export class ClientInput {
  /** How much has arrived. */
  bytes = 0;

  constructor(private readonly call: Call) {}

  async *chunks(): AsyncGenerator<Chunk> {
    const { call } = this;
    for (let next = call.ask('input', undefined); ;) {
      const { content, length, isLast, blob } = await call.idleUntil(next);
      if (blob) return yield* this.read(blob);
      // The client reads on while this piece is worked on.
      if (!isLast) (next = call.ask('input', undefined)).catch(ignore);
      this.bytes += length;
      yield* content;
      if (isLast) return;
    }
  }

  private async *read(blob: Blob): AsyncGenerator<Chunk> {
    const { call } = this;
    const source = openInput(blob);
    try {
      for (let chunk; (chunk = await call.idleUntil(call.task.race(source.read())));) {
        for (let at = 0; at < chunk.length; at += PART_LENGTH) {
          const part = (chunk as Uint8Array).subarray(at, at + PART_LENGTH);
          this.bytes += part.length;
          yield part;
        }
      }
    } finally {
      source.cancel();
    }
  }
}
