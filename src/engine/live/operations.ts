/** The operations that report commits. Each is a stream of one step, and reports until it is cancelled. */
import { sealError } from '../../errors/envelope.js';
import { dependenciesOf } from '../../sparql/dependencies.js';
import type { Query } from '../../sparql/algebra.js';
import { ignore } from '../../tasks/serial.js';
import type { Call } from '../call.js';
import { parse, type SparqlRequest } from '../sparql.js';
import type { CommitReport } from './feed.js';
import type { Dependencies } from './watchers.js';

/** For a client that does not keep up, more ids than this are not queued: it gets one reset in their place. */
const MAX_QUEUED_CELLS = 2 ** 20;

export type WatchRequest = Dependencies | { readonly query: SparqlRequest };

/** Makes a function that has `send` run soon: once for any number of calls, and never twice at a time. */
function coalesced(send: () => Promise<unknown>): () => void {
  let isDue = false;
  let isSending = false;
  async function sendAll(): Promise<void> {
    isSending = true;
    while (isDue) {
      isDue = false;
      await send().catch(ignore);
    }
    isSending = false;
  }
  return () => {
    isDue = true;
    if (!isSending) void sendAll();
  };
}

async function* untilCancelled<T>(call: Call, stop: () => void, first: T): AsyncGenerator<T, void> {
  try {
    yield first;
  } finally {
    stop();
    call.tell('ended', sealError(call.task.reason));
  }
}

/** Says `touched` after each commit that may change a result. The one step tells whether the order of its items counts. */
export async function* watch(call: Call, request: WatchRequest): AsyncGenerator<boolean, void> {
  const { patterns, settings, isOrdered } =
    'query' in request
      ? {
          ...dependenciesOf((await parse(call, request.query)) as Query, request.query.unionDefaultGraph),
          settings: false,
        }
      : { ...request, isOrdered: false };
  const touch = coalesced(() => call.ask('touched', undefined));
  yield* untilCancelled(call, await call.session.feed.watch({ patterns, settings }, touch), isOrdered);
}

export async function* listen(call: Call): AsyncGenerator<void, void> {
  let queue: CommitReport[] = [];
  let cells = 0;
  const send = coalesced(() => {
    cells = 0;
    return call.ask('commits', queue.splice(0));
  });
  const stop = await call.session.feed.listen((report) => {
    cells += 16 + (report.quads ? report.quads.added.cells.length + report.quads.removed.cells.length : 0);
    if (cells > MAX_QUEUED_CELLS) queue = [{ revision: report.revision }];
    else queue.push(report);
    send();
  });
  yield* untilCancelled(call, stop, undefined);
}

/** The page is being frozen or put away, or is back. */
export async function setPaused({ session }: Call, { isPaused }: { isPaused: boolean }): Promise<void> {
  session.feed.setPaused(isPaused);
  session.storage.revisions.unpin();
}
