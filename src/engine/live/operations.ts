/** The operations that report commits. Each is a stream of one step, and reports until it is cancelled. */
import { sealError } from '../../errors/envelope.js';
import type { CommitReport } from '../../rpc/protocol.js';
import type { Batch } from '../../terms/batch.js';
import type { Call } from '../call.js';
import type { Inference } from '../inference.js';
import { Coalescer } from './coalescer.js';
import { Watch } from './watch.js';
import type { Dependencies } from './watchers.js';

/** For a client that does not keep up, about this many bytes of commits are queued. It gets one reset for more. */
const MAX_QUEUED_BYTES = 2 ** 25;
const REPORT_BYTES = 512;

/** A subscription rests for about a frame after a rerun, so that a burst of commits does not cost a run each. */
const REST_MS = 16;

async function* untilCancelled<T>(call: Call, stop: () => void, first: T): AsyncGenerator<T, void> {
  try {
    yield first;
  } finally {
    stop();
    call.tell('ended', sealError(call.task.reason));
  }
}

interface WatchRequest extends Dependencies {
  readonly isOrdered?: boolean;
  /** For a result that has to follow the user's typing: it rests no longer than its last run took. */
  readonly restsBriefly?: boolean;
}

/** Says `touched` after each commit that may change a result. The one step gives `isOrdered` back. */
export async function* watch(call: Call, request: WatchRequest): AsyncGenerator<boolean, void> {
  const { feed, watches } = call.session;
  const { isOrdered = false, restsBriefly } = request;
  const reruns = new Coalescer(
    () => {
      feed.reruns++;
      return call.ask('touched', undefined);
    },
    (runMs) => (restsBriefly ? Math.min(runMs, REST_MS) : REST_MS),
  );
  const own = new Watch(call.session, request, () => reruns.request());
  const unwatch = await (call.request.isInferred
    ? (await call.feature<Inference>('inference')).watch(call.session, own)
    : feed.watch(own));
  watches.set(call.id, own);
  const stop = (): void => {
    watches.delete(call.id);
    unwatch();
    reruns.cancel();
  };
  yield* untilCancelled(call, stop, isOrdered);
}

function bytesOf({ terms, cells }: Batch): number {
  return terms.reduce((sum, term) => sum + 2 * term.length, cells.byteLength);
}

export async function* listen(call: Call): AsyncGenerator<void, void> {
  let queue: CommitReport[] = [];
  let bytes = 0;
  const sends = new Coalescer(() => {
    bytes = 0;
    return call.ask('commits', queue.splice(0));
  });
  const stop = await call.session.feed.listen((report) => {
    bytes += REPORT_BYTES + (report.quads ? bytesOf(report.quads.added) + bytesOf(report.quads.removed) : 0);
    if (bytes > MAX_QUEUED_BYTES) queue = [{ revision: report.revision, origin: 'other' }];
    else queue.push(report);
    sends.request();
  });
  yield* untilCancelled(call, stop, undefined);
}

/** The tab is being frozen or put away, or is back. */
export async function setPaused({ session }: Call, { isPaused }: { isPaused: boolean }): Promise<void> {
  session.feed.setPaused(session.storage.setPaused(isPaused));
}
