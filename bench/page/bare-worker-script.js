import { open } from './engines/indexeddb.js';

const opening = open();

self.onmessage = async ({ data: [method, argument] }) => {
  const store = await opening;
  postMessage(method === 'match' ? [] : await store[method](argument));
};
