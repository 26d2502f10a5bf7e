// One of several tabs that write, read and compact the same store. Each has a workload of its own seed.
import * as inThread from '/dist/in-thread.js';
import * as sixfold from '/dist/index.js';
import { isSound } from './assertions.js';
import { checkSteps, openWorkloadStore, write } from './workload.js';

const ex = sixfold.namespace('http://e/');

let store, ending, proceed;
let acknowledged = 0;
let isStopped = false;

const errorCodeOf = (promise) =>
  promise.then(
    () => 'done',
    (error) => error.code ?? String(error),
  );

/** A worker would have Web Locks even where its page has none. */
export async function open(name) {
  store = await openWorkloadStore(name, {}, (navigator.locks ? sixfold : inThread).openStore);
}

/** Writes until it is stopped, and now and then checks a snapshot against the workloads of all `seeds`. */
export function work(seed, seeds) {
  async function steps() {
    for await (const { number } of write(store, seed, acknowledged)) {
      acknowledged = number - 1;
      if (isStopped) return;
      if (number % 4 !== 0) continue;
      const snapshot = await store.snapshot();
      if (number % 8 === 0) await store.compact();
      for (const one of seeds) await checkSteps(snapshot, one, one === seed ? acknowledged : 0);
      await snapshot.close();
    }
  }
  async function persist() {
    // A tab that a busy machine holds up for long enough loses the write lock, and is meant to try again.
    for (let outcome; ;) if ((outcome = await errorCodeOf(steps())) !== 'CONFLICT') return outcome;
  }
  isStopped = false;
  ending = persist();
}

/** Resolves to the acknowledged steps. Throws if the work has ended by itself. */
export async function progress() {
  const outcome = await Promise.race([ending, undefined]);
  if (outcome) throw new Error(`The work ended in ${outcome}.`);
  return acknowledged;
}

export const ended = () => ending;

export function stop() {
  isStopped = true;
  return ending;
}

/** Enough text to fill several batches of pages. */
const unfinishedQuads = () =>
  Array.from({ length: 400 }, (_, n) =>
    sixfold.quad(ex('unfinished'), ex('p'), sixfold.literal(`${n} `.repeat(900))),
  );

/** Resolves in the middle of a transaction, which has staged pages by then. */
export function beginTransaction() {
  return new Promise((begun, failed) => {
    const transaction = store.transaction(async (tx) => {
      await tx.insertAll(unfinishedQuads());
      await new Promise((resolve) => begun(void (proceed = resolve)));
    });
    transaction.catch(failed);
    ending = errorCodeOf(transaction);
  });
}

/** Keeps the next IndexedDB transaction that writes pages from ending, and resolves once it runs. Not for a worker. */
function holdNextWrite() {
  const { transaction } = IDBDatabase.prototype;
  return new Promise((running) => {
    IDBDatabase.prototype.transaction = function (stores, mode, options) {
      const started = transaction.call(this, stores, mode, options);
      if (mode !== 'readwrite' || !stores.includes('pages')) return started;
      IDBDatabase.prototype.transaction = transaction;
      const keepBusy = () =>
        (started.objectStore('pages').count(0).onsuccess = () => running(void keepBusy()));
      keepBusy();
      return started;
    };
  });
}

/** Resolves in the middle of a transaction, and of one of its IndexedDB transactions too. */
export function beginStuckTransaction() {
  const held = holdNextWrite();
  ending = errorCodeOf(store.transaction((tx) => tx.insertAll(unfinishedQuads())));
  return held;
}

export function finishTransaction() {
  proceed();
  return ending;
}

/** `steps` has the acknowledged steps by seed. Resolves to the number of quads of unfinished transactions. */
export async function check(steps) {
  const unfinished = await store.transaction(async (tx) => {
    for (const [seed, count] of Object.entries(steps)) await checkSteps(tx, Number(seed), count);
    return tx.count(ex('unfinished'));
  });
  await isSound(store);
  return unfinished;
}
