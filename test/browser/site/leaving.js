// A page that writes as it is left, again and again. It keeps its tally in sessionStorage, and says when it is done by
// fetching /left. test/browsers/leaving.js starts it.
import { fromTerm, namespace, openStore, quad, toTerm } from '/dist/index.js';
import { collection, layout, required, self } from '/dist/layout.js';
import { isSound, same, sleep } from './assertions.js';

const ex = namespace('http://e/');
const Note = layout({ type: ex.Note }, { id: self(), visit: required(ex.visit, 'integer') });

// Not idempotent, so that a write that is applied twice shows.
const increment = (store) =>
  store.update(`PREFIX : <http://e/>
    DELETE { :s :count ?n } INSERT { :s :count ?next }
    WHERE { OPTIONAL { :s :count ?n } BIND(COALESCE(?n, 0) + 1 AS ?next) }`);

const writeAll = (store, visit) => [
  store.insert(ex.s, ex.inserted, visit),
  store.insertAll([0, 1].map((n) => quad(ex(`v${visit}`), ex.batch, toTerm(n)))),
  store.remove(ex(`v${visit}`), ex.batch, 0),
  increment(store),
  collection(store, Note).put({ id: 'urn:note', visit }),
];

/** Throws unless the store has the writes of this many visits. All reads start at once, so each is a first read. */
async function check(store, visits) {
  const [inserted, batch, note] = await Promise.all([
    store.count(ex.s, ex.inserted),
    store.count(null, ex.batch),
    collection(store, Note).get('urn:note'),
  ]);
  same([inserted, batch, note?.visit ?? 0], [visits, visits, visits], `the writes of ${visits} visits`);
}

const resultOf = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));

function openPlain(name) {
  const request = indexedDB.open(`plain ${name}`);
  request.onupgradeneeded = () => request.result.createObjectStore('visits');
  return resultOf(request);
}

const readTally = () => JSON.parse(sessionStorage.tally);
const changeTally = (changes) => (sessionStorage.tally = JSON.stringify({ ...readTally(), ...changes }));

/** `moment` is when the page writes, and `way` how it is left. */
export function start({ name, moment, way, rounds }) {
  sessionStorage.tally = JSON.stringify({ name, moment, way, rounds, visits: 0, returns: 0 });
  setTimeout(() => location.assign('/leaving.html'));
}

const WAYS = {
  reload: () => location.reload(),
  link: (visit) => (location.href = `/leaving.html?${visit}`),
  // Every other time, the page in between applies the saved writes before this one is back.
  'back button': (visit) => (location.href = `/leaving.html?${visit % 2 ? 'away' : 'away-and-open'}`),
};

export async function visit() {
  const guarded = (work) =>
    work().catch((error) => {
      changeTally({ failure: `${error}` });
      return fetch('/left');
    });
  // A navigation before the page has loaded would replace its entry in the history.
  if (document.readyState !== 'complete') await new Promise((loaded) => addEventListener('load', loaded));
  await sleep(0);
  await guarded(async () => {
    const { name, moment, way, rounds, visits } = readTally();
    if (location.search.startsWith('?away')) {
      if (location.search.endsWith('open')) await check(await openStore(name), visits);
      return history.back();
    }
    const [store, plain] = await Promise.all([openStore(name), openPlain(name)]);
    let pending = [];
    async function next() {
      const { visits } = readTally();
      await check(store, visits);
      const results = await Promise.all(pending);
      if (results.length > 0) same(results.slice(0, 3), [true, 2, true], 'the results after the return');
      if (visits === rounds) return fetch('/left');
      const write = () => {
        changeTally({ visits: visits + 1 });
        const transaction = plain.transaction('visits', 'readwrite');
        transaction.objectStore('visits').put(true, visits);
        transaction.commit();
        pending = writeAll(store, visits + 1);
      };
      if (moment === 'pagehide') addEventListener('pagehide', write, { once: true });
      else write();
      WAYS[way](visits + 1);
    }
    addEventListener('pageshow', ({ persisted }) => {
      if (!persisted) return;
      changeTally({ returns: readTally().returns + 1 });
      void guarded(() => sleep(0).then(next));
    });
    await next();
  });
}

let neighbour;

/** For a second tab: it keeps raising the same count. */
export async function startNeighbour(name) {
  const store = await openStore(name);
  const state = { count: 0, isStopped: false };
  const run = async () => {
    for (; !state.isStopped; await sleep(state.count % 20)) await increment(store).then(() => state.count++);
    await store.close();
    return state.count;
  };
  neighbour = { state, done: run() };
}

export function stopNeighbour() {
  neighbour.state.isStopped = true;
  return neighbour.done;
}

export async function outcome() {
  const { name, visits, returns, failure } = readTally();
  if (failure) throw new Error(`After ${visits} visits: ${failure}`);
  const [store, plain] = await Promise.all([openStore(name), openPlain(name)]);
  await isSound(store);
  const counts = await store.transaction((tx) => tx.objects(ex.s, ex.count).toArray());
  const plainPuts = await resultOf(plain.transaction('visits').objectStore('visits').count());
  await store.close();
  return { visits, returns, plainPuts, counts: counts.map(fromTerm) };
}
