// Opens the store that a message names, writes one quad and closes it again.
import { namespace, openStore } from '/dist/in-thread.js';

const ex = namespace('http://e/');

async function write(name) {
  const store = await openStore(name);
  await store.insert(ex('a'), ex('title'), 'pushed');
  await store.close();
}

self.addEventListener('message', (event) => event.waitUntil(write(event.data)));
