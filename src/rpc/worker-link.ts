/** Runs the engine in a worker, and notices when that fails to start or dies, which Comlink does not. */
import { type Endpoint, proxy, type Remote, wrap } from 'comlink';
import { type Host, OTHER_VERSION } from './protocol.js';
import { READY, READY_PREFIX, withTransfers, type WorkerEndpoint } from './worker-protocol.js';
import { messageOf } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { isChromium } from '../tasks/browsers.js';
import { ignore } from '../tasks/serial.js';
import { withDeadline } from '../tasks/timers.js';
import { randomLabel } from '../terms/random-label.js';
import type { Link, LinkUser } from './link.js';
import { relayNotifications } from './notification-relay.js';

const START_MS = 60_000;
const TICK_MS = 500;
/**
 * For how many ticks a worker may leave a ping unanswered: without its heartbeat, and where it need not have one
 * because there are no locks or it has no call to answer.
 */
const SILENT_TICKS = 3;
const SILENT_TICKS_WITHOUT_LOCKS = 60;

const START_ADVICE =
  "With Vite 7 or older, set optimizeDeps: { exclude: ['sixfold'] }. " +
  'Otherwise serve sixfold/worker and pass the worker option, or use sixfold/in-thread.';

function workerError(problem: string, cause?: unknown): SixfoldError {
  return new SixfoldError('WORKER', `The store's worker ${problem}`, { cause });
}

type StartWorker = () => Worker;

/** Comlink tells of a message that cannot be cloned only later, when others may have overtaken it. This tells at once. */
interface Port extends Endpoint {
  /** Whether the last message has left. */
  hasSent: boolean;
}

function portOf(worker: Worker): Port {
  return {
    hasSent: false,
    addEventListener: (type, listener) => worker.addEventListener(type, listener),
    removeEventListener: (type, listener) => worker.removeEventListener(type, listener),
    postMessage(message, transfers) {
      this.hasSent = false;
      worker.postMessage(message, transfers!);
      this.hasSent = true;
    },
  };
}

interface Started {
  readonly worker: Worker;
  readonly port: Port;
  readonly remote: Remote<WorkerEndpoint>;
  readonly greeting: unknown;
}

/** Runs the first of the workers that starts. */
export async function connectWorker(candidates: () => StartWorker[], user: LinkUser): Promise<Link> {
  const { worker, port, remote, greeting } = await startFirst(candidates).catch((error: unknown) => {
    throw workerError(`did not start: ${messageOf(error)}. ${START_ADVICE}`, error);
  });
  if (greeting !== READY) {
    worker.terminate();
    throw workerError(OTHER_VERSION);
  }
  const heartbeat = `sixfold-worker:${randomLabel()}`;
  const die = (problem: string): void => user.fail(workerError(`${problem}. Open the store again.`));
  worker.addEventListener('error', ({ message }) => die(`crashed: ${message}`));
  worker.addEventListener('messageerror', () => die('sent a message that could not be read'));
  const watch = watchHeartbeat(remote, heartbeat, user, () => die('has stopped'));
  const host: Host = async (...question) => withTransfers(await user.host(...question));
  const hasRelay = isChromium() && typeof document !== 'undefined';
  if (hasRelay) relayNotifications(worker, user.ended);
  remote.connect(proxy(host), heartbeat, hasRelay).catch(ignore);

  // Each look at a property of a Comlink proxy makes a new proxy.
  const { call, callAll, next, cancel } = remote;
  return {
    endpoint: {
      call: (...args) => call(...args),
      callAll(calls) {
        const answer = callAll(calls);
        if (port.hasSent) return answer;
        answer.catch(ignore);
        throw new Error('The calls could not be sent.');
      },
      next: (id) => next(id),
      cancel: (id) => cancel(id),
    },
    dispose() {
      clearInterval(watch);
      worker.terminate();
    },
  };
}

async function startFirst(candidates: () => StartWorker[]): Promise<Started> {
  const errors: unknown[] = [];
  for (const create of candidates()) {
    try {
      return await start(create);
    } catch (error) {
      errors.push(error);
    }
  }
  throw errors[0];
}

async function start(create: StartWorker): Promise<Started> {
  const worker = create();
  const started = new AbortController();
  try {
    const ready = new Promise<unknown>((resolve, reject) => {
      const onMessage = ({ data }: MessageEvent): void => {
        if (typeof data === 'string' && data.startsWith(READY_PREFIX)) resolve(data);
      };
      worker.addEventListener('message', onMessage, { signal: started.signal });
      worker.addEventListener('error', ({ message }) =>
        reject(new Error(message ?? 'its script could not be loaded')),
      );
    });
    // A worker that the app started earlier has said that it is ready already, but it answers a ping.
    const port = portOf(worker);
    const remote = wrap<WorkerEndpoint>(port);
    const answered = Promise.race([ready, remote.ping()]);
    const greeting = await withDeadline(answered, START_MS, () => new Error('it did not answer'));
    return { worker, port, remote, greeting };
  } catch (error) {
    worker?.terminate?.();
    throw error;
  } finally {
    started.abort();
  }
}

/** Counts ticks rather than time, so that a page that was frozen does not blame its worker. */
function watchHeartbeat(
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
