/** A store with tiny pages, and the least that is needed to put quads of terms in it and get them out. */
import 'fake-indexeddb/auto';
import { wrap } from 'idb';
import { onTestFinished } from 'vitest';
import { intern } from '../../src/storage/dictionary/intern.js';
import { lookUp } from '../../src/storage/dictionary/look-up.js';
import { readBatch } from '../../src/storage/dictionary/read-terms.js';
import { NO_ID } from '../../src/storage/dictionary/ids.js';
import { changeOrder } from '../../src/storage/order/rows.js';
import { adding, removing } from '../../src/storage/runs/delta.js';
import { difference, distinct } from '../../src/storage/runs/run.js';
import { Tuples } from '../../src/storage/runs/tuples.js';
import { scanAll } from '../../src/storage/tables/scan-all.js';
import { INDEX_NAMES } from '../../src/storage/tables/schema.js';
import { Storage } from '../../src/storage/storage.js';
import { DEFAULT_TUNING } from '../../src/storage/tuning.js';
import { verifyStorage } from '../../src/storage/recovery/verify/verify.js';
import { Task } from '../../src/tasks/task.js';

const TINY = {
  leafWeight: 96,
  fanout: 4,
  recordWeight: 1500,
  logRecords: 6,
  logWeight: 4000,
  stageBytes: 600,
};

let stores = 0;

export const freshName = () => `store-${++stores}`;

/** A connection that is closed when the test ends. */
export async function open(name = freshName(), { cacheBytes = 2 ** 20, ...tuning } = {}) {
  const storage = await Storage.open(name, {
    durability: 'relaxed',
    client: { connection: `connection-${++stores}`, ping: async () => {} },
    cacheBytes,
    tuning: { ...DEFAULT_TUNING, ...TINY, ...tuning },
  });
  onTestFinished(() => storage.close());
  return storage;
}

const quadOf = (n) => [`<urn:s${n % 7}`, `<urn:p${n % 3}`, `"text ${n}`, n % 2 ? '<urn:g' : ''];

export const quadsOf = (from, to) => Array.from({ length: to - from }, (_, at) => quadOf(from + at));

/** Quads as sorted strings, for comparing sets. */
export const lines = (quads) => quads.map((quad) => JSON.stringify(quad)).sort();

async function rowsOf(quads, idsOf) {
  const terms = [...new Set(quads.flat())];
  const ids = await idsOf(terms);
  const rows = quads.map((quad) => quad.map((term) => ids[terms.indexOf(term)]));
  return distinct(new Tuples(Int32Array.from(rows.filter((row) => !row.includes(NO_ID)).flat())).sorted());
}

async function changeIndexes(draft, { cells }, asChange) {
  for (const name of INDEX_NAMES) {
    const permuted = cells.map((_, at) => cells[at - (at % 4) + 'SPOG'.indexOf(name[at % 4])]);
    const run = new Tuples(permuted).sorted();
    await draft.change(name, asChange(run));
    if (name === 'POSG') await changeOrder(draft, asChange(run));
  }
}

export async function addTo(draft, quads) {
  const rows = await rowsOf(quads, (terms) => intern(draft, terms));
  await changeIndexes(draft, difference(rows, await draft.tables.SPOG.find(rows)), adding);
}

export async function removeFrom(draft, quads) {
  const rows = await rowsOf(quads, (terms) => lookUp(draft.tables, terms));
  await changeIndexes(draft, await draft.tables.SPOG.find(rows), removing);
}

export const write = (storage, work) => storage.write(new Task(), false, work);

export const add = (storage, quads) => write(storage, (draft) => addTo(draft, quads));

export const remove = (storage, quads) => write(storage, (draft) => removeFrom(draft, quads));

export const checkpoint = (storage) => write(storage, async (draft) => draft.requireCheckpoint());

/** Runs `work` on the latest state, which is retained meanwhile. */
export async function reading(storage, work) {
  const { state, release } = await storage.revisions.retainLatest();
  try {
    return await work(state);
  } finally {
    release();
  }
}

export const latest = (storage) => reading(storage, (state) => state);

export async function linesOfState({ tables }) {
  const quads = [];
  for await (const run of scanAll(tables, 'SPOG', new Task())) {
    const { terms, cells } = await readBatch(tables, run.cells);
    for (let at = 0; at < cells.length; at += 4) {
      quads.push(Array.from(cells.subarray(at, at + 4), (cell) => terms[cell]));
    }
  }
  return lines(quads);
}

export const contents = (storage) => reading(storage, linesOfState);

export const problemsOf = (storage) => reading(storage, (state) => verifyStorage(storage, state, new Task()));

/** Runs `work` on one object store, behind the storage layer's back. */
export const raw = (storage, store, work) =>
  storage.database.write([store], (transaction) => work(wrap(transaction).objectStore(store)));

export const keysIn = (storage, store) => raw(storage, store, (records) => records.getAllKeys());

export const flipBit = (storage, store, key) =>
  raw(storage, store, async (records) => {
    const record = await records.get(key);
    record[record.length >> 1] ^= 4;
    await records.put(record, key);
  });

/** Starts a write that stages `quads` and then waits. `finish` lets it commit, and returns its outcome. */
export async function pausedWrite(storage, quads) {
  let resume, staged;
  const resumed = new Promise((resolve) => (resume = resolve));
  const isStaged = new Promise((resolve) => (staged = resolve));
  const outcome = write(storage, async (draft) => {
    await addTo(draft, quads);
    storage.queue.setIdle(true);
    staged();
    await resumed;
  });
  await Promise.race([isStaged, outcome]);
  const finish = () => {
    resume();
    return outcome;
  };
  onTestFinished(() => finish().catch(() => {}));
  return { finish };
}
