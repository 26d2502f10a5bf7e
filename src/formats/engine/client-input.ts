import type { Call } from '../../engine/call.js';
import { ignore } from '../../tasks/serial.js';
import type { Chunk } from '../input/input.js';

/** The input that the client sends for a call. */
export class ClientInput {
  /** How much has arrived. */
  bytes = 0;

  constructor(private readonly call: Call) {}

  async *chunks(): AsyncGenerator<Chunk> {
    const { call } = this;
    for (let next = call.ask('input', undefined); ;) {
      const { content, length, isLast } = await call.idleUntil(next);
      // The client reads on while this piece is worked on.
      if (!isLast) (next = call.ask('input', undefined)).catch(ignore);
      this.bytes += length;
      yield* content;
      if (isLast) return;
    }
  }
}
