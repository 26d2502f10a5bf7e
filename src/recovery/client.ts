import type { Caller } from '../client/caller.js';
import { SixfoldError } from '../errors/error.js';
import { checkOptions, checkStoreName, FUNCTION } from '../errors/options.js';
import { toByteStream } from '../formats/output/byte-stream.js';
import { Channel } from '../rpc/channel.js';
import type { Connect } from '../rpc/link.js';
import { operationsOf } from '../rpc/operations.js';
import { leaveTornJournal, type SalvageReport } from '../storage/index.js';
import { ignore } from '../tasks/serial.js';
import type { Verification } from './feature.js';

const recovery = operationsOf<typeof import('./feature.js')>('recovery');

/** The options of `salvageStore`. */
export interface SalvageOptions {
  /** Starts `sixfold/worker`, as the option of `openStore` does. */
  worker?: () => Worker;
}

export function verify(caller: Caller): Promise<Verification> {
  return caller.call(recovery.read('verify'), {});
}

export function compact(caller: Caller): Promise<void> {
  return caller.call(recovery.write('compact'), {});
}

/** What is still readable of a store. The work is done as the stream is read. */
export interface Salvage {
  /** The quads, as N-Quads in UTF-8. */
  readonly stream: ReadableStream<Uint8Array<ArrayBuffer>>;
  /** Resolves once the stream has been read to its end. Rejects if the stream fails or is cancelled. */
  readonly report: Promise<SalvageReport>;
}

export function salvageThrough(connect: Connect, name: string, options: SalvageOptions = {}): Salvage {
  checkStoreName(name);
  checkOptions('salvageStore', options, { worker: FUNCTION });
  let resolve: (report: SalvageReport) => void;
  let reject: (error: unknown) => void;
  const report = new Promise<SalvageReport>((...settlers) => ([resolve, reject] = settlers));
  report.catch(ignore);

  async function* texts(): AsyncGenerator<string, void> {
    await leaveTornJournal(name);
    const channel = await Channel.open(connect, { fetch: undefined, limits: { queryBytes: 0 } });
    const cursor = channel.cursor(recovery.read('salvage'), { name });
    try {
      for (;;) {
        const step = await cursor.next();
        if (step.done) return void resolve(step.value);
        if (step.value) yield step.value;
      }
    } finally {
      await cursor.cancel();
      channel.fail(new SixfoldError('CLOSED', 'The salvage has ended.'));
    }
  }

  const reader = toByteStream(texts()).getReader();
  reader.closed.catch((error: unknown) => reject(error));
  const stream = new ReadableStream<Uint8Array<ArrayBuffer>>(
    {
      async pull(controller) {
        const { done, value } = await reader.read();
        if (done) controller.close();
        else controller.enqueue(value);
      },
      cancel(cause) {
        reject(new SixfoldError('ABORTED', 'The salvage was cancelled.', { cause }));
        return reader.cancel();
      },
    },
    { highWaterMark: 0 },
  );
  return { stream, report };
}
