/** Runs the engine in a worker, and notices when that fails to start or dies, which Comlink does not. */
import { proxy, type Remote, wrap } from 'comlink';
import type { Host } from './protocol.js';
import { READY, withTransfers, type WorkerEndpoint } from './worker-protocol.js';
import { messageOf } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { ignore } from '../tasks/serial.js';
import { withDeadline } from '../tasks/timers.js';
import { randomLabel } from '../terms/random-label.js';
import type { Link, LinkUser } from './link.js';

const START_MS = 60_000;
const TICK_MS = 500;
/**
 * For how many ticks a worker may leave a ping unanswered: without its life sign, and where it need not have one
 * because there are no locks or it has no call to answer.
 */
const SILENT_TICKS = 3;
const SILENT_TICKS_WITHOUT_LOCKS = 60;

function workerError(problem: string, cause?: unknown): SixfoldError {
  return new SixfoldError('WORKER', `The store's worker ${problem}`, { cause });
}

export async function connectWorker(create: () => Worker, user: LinkUser): Promise<Link> {
  const { worker, remote } = await start(create);
  const heartbeat = `sixfold-worker:${randomLabel()}`;
  const die = (problem: string): void => user.fail(workerError(`${problem}. Open the store again.`));
  worker.addEventListener('error', ({ message }) => die(`crashed: ${message}`));
  worker.addEventListener('messageerror', () => die('sent a message that could not be read'));
  const watch = watchLife(remote, heartbeat, user, () => die('has stopped'));
  const host: Host = async (...question) => withTransfers(await user.host(...question));
  remote.connect(proxy(host), heartbeat).catch(ignore);

  // Each look at a property of a Comlink proxy makes a new proxy.
  const { call, next, cancel } = remote;
  return {
    endpoint: { call: (...args) => call(...args), next: (id) => next(id), cancel: (id) => cancel(id) },
    dispose() {
      clearInterval(watch);
      worker.terminate();
    },
  };
}

async function start(create: () => Worker): Promise<{ worker: Worker; remote: Remote<WorkerEndpoint> }> {
  const started = new AbortController();
  let worker: Worker | undefined;
  try {
    const created = (worker = create());
    const ready = new Promise<void>((resolve, reject) => {
      created.addEventListener('message', ({ data }) => data === READY && resolve(), {
        signal: started.signal,
      });
      created.addEventListener('error', ({ message }) =>
        reject(new Error(message ?? 'its script could not be loaded')),
      );
    });
    // A worker that the app started earlier has said that it is ready already, but it answers a ping.
    const remote = wrap<WorkerEndpoint>(created);
    await withDeadline(Promise.race([ready, remote.ping()]), START_MS, () => new Error('it did not answer'));
    started.abort();
    return { worker: created, remote };
  } catch (error) {
    worker?.terminate?.();
    throw workerError(
      `did not start: ${messageOf(error)}. Serve sixfold/worker and pass the worker option, or use sixfold/in-thread.`,
      error,
    );
  }
}

/** Counts ticks rather than time, so that a page that was frozen does not blame its worker. */
function watchLife(
  remote: Remote<WorkerEndpoint>,
  heartbeat: string,
  user: LinkUser,
  onDeath: () => void,
): ReturnType<typeof setInterval> {
  const { locks } = navigator;
  let silentTicks: number | undefined;
  async function tick(): Promise<void> {
    if (silentTicks === undefined) {
      if (!user.isWaiting && !user.isListening) return;
      silentTicks = 0;
      await remote.ping();
      silentTicks = undefined;
    } else if (locks && (await locks.query()).held?.some(({ name }) => name === heartbeat)) {
      silentTicks &&= 0;
    } else if (
      silentTicks !== undefined &&
      ++silentTicks >= (locks && user.isWaiting ? SILENT_TICKS : SILENT_TICKS_WITHOUT_LOCKS)
    ) {
      onDeath();
    }
  }
  return setInterval(() => void tick().catch(ignore), TICK_MS);
}
