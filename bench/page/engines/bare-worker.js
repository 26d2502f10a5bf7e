export { factory } from './indexeddb.js';

/** The floor for any store in a worker: raw IndexedDB behind one plain message each way. It matches nothing. */
export async function open() {
  const worker = new Worker('/page/bare-worker-script.js', { type: 'module' });
  const call = (method, argument) =>
    new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = reject;
      worker.postMessage([method, argument]);
    });
  await call('count');

  return {
    native: worker,
    load: async () => {},
    match: (subject) => call('match', subject.value),
    insert: (quad) => call('insert', quad),
    remove: (quad) => call('remove', quad),
    count: () => call('count'),
    close: () => call('close').then(() => worker.terminate()),
  };
}
