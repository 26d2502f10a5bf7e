import { insertBatch } from '../dataset/change-rows.js';
import { type ReadOptions, readQuads } from '../formats/read.js';
import { ignore } from '../tasks/serial.js';
import { QuadBatcher } from '../terms/batch.js';
import type { Call } from './call.js';
import { isFull } from './writes.js';

export interface LoadRequest {
  readonly options: ReadOptions;
  readonly totalBytes?: number;
  readonly reportsProgress: boolean;
}

/** Parses the client's input into one commit, and returns how many quads were new. */
export function load(call: Call, { options, totalBytes, reportsProgress }: LoadRequest): Promise<number> {
  return call.scope.write(call, false, async (draft) => {
    const batcher = new QuadBatcher();
    let bytes = 0;
    let flushed = 0;
    let added = 0;

    async function report(): Promise<void> {
      if (reportsProgress)
        await call.ask('progress', { bytes, totalBytes, quads: flushed + batcher.quadCount });
    }

    async function flush(): Promise<void> {
      flushed += batcher.quadCount;
      added += await insertBatch(draft, batcher.take());
    }

    async function* chunks(): AsyncGenerator<string | Uint8Array> {
      for (let next = call.ask('input', undefined); ; await report()) {
        const { content, isLast } = await call.idleUntil(next);
        // The client reads on while this piece is parsed.
        if (!isLast) (next = call.ask('input', undefined)).catch(ignore);
        for (const chunk of content) bytes += chunk.length;
        yield* content;
        if (isLast) return;
      }
    }

    const slices = readQuads(chunks(), batcher, options);
    while (!(await slices.next()).done) {
      if (isFull(batcher, draft.tuning)) await flush();
      await call.task.pace();
    }
    await report();
    await flush();
    return added;
  });
}
