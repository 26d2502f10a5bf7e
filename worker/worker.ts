import { expose } from 'comlink';
import { Engine } from '../src/engine/engine.js';
import { LAZY_LIBRARIES } from '../src/engine/lazy-libraries.js';
import { LifeSign } from '../src/engine/life-sign.js';
import type { Outcome } from '../src/engine/protocol.js';
import { READY, withTransfers, type WorkerEndpoint } from '../src/engine/worker-protocol.js';

let engine: Engine;
let lifeSign: LifeSign;

async function answer(work: () => Promise<Outcome>): Promise<Outcome> {
  const outcome = await lifeSign.during(work);
  return withTransfers(outcome);
}

expose({
  connect(host, lifeSignName) {
    engine = new Engine(host, LAZY_LIBRARIES);
    lifeSign = new LifeSign(lifeSignName);
  },
  call: (id, operation, request) => answer(() => engine.call(id, operation, request)),
  next: (id) => answer(() => engine.next(id)),
  cancel: (id) => engine.cancel(id),
  ping() {},
} satisfies WorkerEndpoint);

postMessage(READY);
