import { expose } from 'comlink';
import { Engine } from '../src/engine/engine.js';
import { LAZY_FEATURES } from '../src/features/lazy.js';
import { Heartbeat } from '../src/rpc/heartbeat.js';
import type { Outcome } from '../src/rpc/protocol.js';
import { READY, withTransfers, type WorkerEndpoint } from '../src/rpc/worker-protocol.js';

let engine: Engine;
let heartbeat: Heartbeat;

async function answer(work: () => Promise<Outcome>): Promise<Outcome> {
  const outcome = await heartbeat.during(work);
  return withTransfers(outcome);
}

expose({
  connect(host, heartbeatName) {
    engine = new Engine(host, LAZY_FEATURES);
    heartbeat = new Heartbeat(heartbeatName);
  },
  call: (id, operation, request) => answer(() => engine.call(id, operation, request)),
  next: (id) => answer(() => engine.next(id)),
  cancel: (id) => engine.cancel(id),
  ping() {},
} satisfies WorkerEndpoint);

postMessage(READY);
