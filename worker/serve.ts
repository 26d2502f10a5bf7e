import { expose } from 'comlink';
import { Engine } from '../src/engine/engine.js';
import { LAZY_FEATURES } from '../src/features/lazy.js';
import { Heartbeat } from '../src/rpc/heartbeat.js';
import { channelThroughPage } from '../src/rpc/notification-relay.js';
import type { Outcome } from '../src/rpc/protocol.js';
import { READY, withTransfers, type WorkerEndpoint } from '../src/rpc/worker-protocol.js';

/** Offers the engine to the page that started this worker. */
export function serve(): void {
  let engine: Engine;
  let heartbeat: Heartbeat;
  const answer = async (work: () => Promise<Outcome>): Promise<Outcome> =>
    withTransfers(await heartbeat.during(work));

  expose({
    connect(host, heartbeatName, hasRelay) {
      engine = new Engine(host, LAZY_FEATURES, hasRelay ? channelThroughPage : undefined);
      heartbeat = new Heartbeat(heartbeatName);
    },
    call: (id, operation, request) => answer(() => engine.call(id, operation, request)),
    callAll: (calls) => heartbeat.during(() => engine.callAll(calls)),
    next: (id) => answer(() => engine.next(id)),
    cancel: (id) => engine.cancel(id),
    ping: () => READY,
  } satisfies WorkerEndpoint);

  postMessage(READY);
}
