// What a worker that was ended or frozen with its page leaves behind must not block the store. WebKit is prone to that.
import { namespace, openStore } from '/dist/index.js';
import { same, sleep } from './assertions.js';

const ex = namespace('http://e/');

const connectTo = (database) =>
  new Promise((resolve) => (indexedDB.open(database).onsuccess = ({ target }) => resolve(target.result)));

/** Ends one worker after another in the middle of a series of writes, each at another moment. */
export async function endOften(rounds) {
  let acknowledged = 0;
  for (let round = 0; round < rounds; round++) {
    const worker = new Worker('/dist/worker.js', { type: 'module' });
    const store = await openStore('ended workers', { worker: () => worker });
    const write = () => store.insert(ex.s, ex.p, acknowledged).then(() => acknowledged++);
    same(await store.count(null, null, acknowledged - 1), Math.min(round, 1), 'the last acknowledged write');
    await write();
    const writeOn = () => write().then(writeOn, () => {});
    void writeOn();
    // `verify` bypasses the cache, so its transactions overlap those of the writes.
    const readOn = () => store.verify().then(readOn, () => {});
    if (round % 2) void readOn();
    await sleep(round % 10);
    worker.terminate();
  }
}

/** Keeps a transaction open until an upgrade is asked for, as a cached page does. Resolves once it has begun. */
async function occupy(database) {
  const connection = await connectTo(database);
  const names = [...connection.objectStoreNames];
  const records = connection.transaction(names, 'readwrite').objectStore(names[0]);
  let isDismissed = false;
  connection.onversionchange = () => ((isDismissed = true), connection.close());
  await new Promise((begun) => {
    const read = () => (records.count().onsuccess = () => (begun(), isDismissed || read()));
    read();
  });
}

/** `prefix` chooses one of the store's databases. */
export async function writePastCachedPage(prefix) {
  const name = `cached page in ${prefix}`;
  const database = `${prefix}:${name}`;
  const store = await openStore(name);
  // By this lock, the engine of a page that was left is known.
  const release = await new Promise((held) =>
    navigator.locks.request('sixfold-open:left:engine', () => new Promise(held)),
  );
  // Like that of a dead worker, this connection answers no upgrade.
  const dead = await connectTo(database);
  await occupy(database);

  await store.insert(ex.s, ex.p, 1);

  release();
  (await connectTo(database)).close();
  await store.close();
  const again = await openStore(name);
  same(await again.count(), 1, 'the count after reopening');
  await again.close();
  dead.close();
}
