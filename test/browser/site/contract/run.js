import { deleteStore, openStore, restoreStore } from '/dist/index.js';
import { isSound, same } from '../assertions.js';
import { CASES } from './cases.js';
import { ALL_KINDS, ex, holds, numbered } from './fixtures.js';

export const caseNames = () => Object.keys(CASES);

/** Runs one case on a store of its own, which must then pass `verify()`. */
export async function runCase(caseName) {
  const stores = [];
  async function open(options, name = caseName) {
    const store = await openStore(name, options);
    stores.push(store);
    return store;
  }
  try {
    const store = await open();
    await CASES[caseName](store, open);
    await isSound(store);
  } finally {
    await Promise.all(stores.map((store) => store.close()));
    for (const { name } of stores) await deleteStore(name);
  }
}

let lateStore;

/** Resolves to the number of quads or to the error's code, in the same worker each time. */
export async function loadJsonLd() {
  lateStore ??= await openStore('late');
  return lateStore.load('{ "@id": "urn:a", "urn:p": 1 }').catch(({ code }) => code);
}

const KEPT = [...ALL_KINDS, ...numbered(3000, ex('g'))];

/** Leaves a store open, with pages, a text index and a record in the log. */
export async function beforeReload() {
  const store = await openStore('reloaded', { durability: 'strict' });
  await store.createTextIndex({ predicates: [ex('p')] });
  await store.insertAll(KEPT.slice(1));
  await store.insert(KEPT[0]);
}

export async function afterReload() {
  const store = await openStore('reloaded');
  await holds(store.quadsMatching(), KEPT);
  same((await store.stats()).logRecords, 1, 'the length of the log');
  same((await store.search('COLOUR').toArray()).length, 1, 'the number of hits');
  same(await store.removeMatching(), KEPT.length, 'the number removed');
  await isSound(store);
  await store.close();
}

export async function restoreFromNode() {
  const install = async () => restoreStore('prebuilt', await fetch('/fixture/format-2.sixfold'));
  same([await install(), await install()], [true, false], 'the outcomes');
  const store = await openStore('prebuilt');
  const linesOf = (text) => text.split('\n').filter(Boolean).sort();
  const expected = await (await fetch('/fixture/format-1.nq')).text();
  same(linesOf(await store.dumpToString({ format: 'nquads' })), linesOf(expected), 'the quads');
  same((await store.search('last').toArray()).length, 1, 'the number of hits');
  await isSound(store);
  await store.close();
}
