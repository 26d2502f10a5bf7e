// Writes that fill a site's quota. The literals are random, so that no browser can compress them away.
import { literal, namespace, quad } from '/dist/index.js';
import { fails, isSound, same } from './assertions.js';

const ex = namespace('http://e/');
const QUADS_A_GRAPH = 1000;
const MAX_WRITES = 2000;

const randomText = () => crypto.getRandomValues(new Uint32Array(20)).join('');
const quadsOf = (graph, count) =>
  Array.from({ length: count }, (_, n) =>
    quad(ex(`${graph}/${n}`), ex('p'), literal(randomText()), ex(graph)),
  );

/** Writes one new graph after another until one is refused. Returns the names of the others. */
async function fillWith(store, prefix, count) {
  const graphs = [];
  const filling = async () => {
    while (graphs.length < MAX_WRITES) {
      await store.insertAll(quadsOf(prefix + graphs.length, count));
      graphs.push(ex(prefix + graphs.length));
    }
  };
  const before = await store.count();
  await fails('QUOTA', filling());
  same(await store.count(), before + graphs.length * count, 'the number of quads');
  return graphs;
}

/** Fills the site, with large commits and then with small ones. Returns the large graphs and the number of quads. */
export async function fill(store, prefix) {
  const graphs = await fillWith(store, `${prefix}-large`, QUADS_A_GRAPH);
  await fillWith(store, `${prefix}-small`, 25);
  await isSound(store);
  return { graphs, count: await store.count() };
}

export const addGraph = (store, name) => store.insertAll(quadsOf(name, QUADS_A_GRAPH));
