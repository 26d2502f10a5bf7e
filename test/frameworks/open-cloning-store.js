import { deleteStore } from 'sixfold';
import { onTestFinished } from 'vitest';
import { connectInThread } from '../../src/features/thread-link.js';
import { openThrough } from '../../src/store/open.js';

let opened = 0;

/** As a worker does, the engine gets a copy of each request and answer, and none that cannot be copied. */
async function connectByCopying(user) {
  const host = async (...question) => structuredClone(await user.host(...question));
  const { endpoint, dispose } = await connectInThread({ host });
  return {
    dispose,
    endpoint: {
      call: async (...args) => endpoint.call(...structuredClone(args)),
      callAll: (calls) => endpoint.callAll(structuredClone(calls)),
      next: (id) => endpoint.next(id),
      cancel: (id) => endpoint.cancel(id),
    },
  };
}

export async function openCloningStore(options) {
  const name = `cloning-${++opened}`;
  const store = await openThrough(connectByCopying, name, options);
  onTestFinished(() => store.close().then(() => deleteStore(name)));
  return store;
}
