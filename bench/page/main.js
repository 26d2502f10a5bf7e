// The `bench` that a suite's steps receive in the page. The URL names the engine: `?engine=oxigraph`.
import { fingerprint } from './fingerprint.js';
import { holdDocument, holdQuads, holdRows } from './hold.js';
import { longestGap } from './longest-gap.js';
import { server } from './server.js';
import { follow, steps } from './steps.js';

/**
 * An adapter exports an RDF/JS `factory` and `open()`, which resolves to a store with `load(text)`,
 * `match(subject?)` for an array of quads, `insert(quad)`, `remove(quad)`, `count()`, `close()` and, for
 * whatever else a suite needs, the library's own object as `native`. For SPARQL it has `select(text)` for an
 * array of the library's rows, `termOf(row, name)` and, if the engine is a library apart, `importQueryEngine()`.
 * Sixfold's and Oxigraph's have `construct(text)` for quads, and `serialize(text, format)` for rows as a document.
 * Sixfold's adapter also exports `restore(bytes)`.
 */
const ADAPTERS = {
  sixfold: () => import('./engines/sixfold.js'),
  oxigraph: () => import('./engines/oxigraph.js'),
  quadstore: () => import('./engines/quadstore.js'),
  minisearch: () => import('./engines/minisearch.js'),
  dexie: () => import('./engines/dexie.js'),
  indexeddb: () => import('./engines/indexeddb.js'),
  'bare-worker': () => import('./engines/bare-worker.js'),
};

const NOTES_APPS = { sixfold: () => import('./notes/sixfold.js'), dexie: () => import('./notes/dexie.js') };

const engine = new URLSearchParams(location.search).get('engine');
const { factory, open, restore } = await ADAPTERS[engine]();

export const bench = {
  engine,
  factory,
  restore,
  fingerprint,
  holdDocument,
  holdQuads,
  holdRows,
  longestGap,
  follow,
  server,
  steps,
  /** Set by `open`. */
  store: undefined,
  /** Set by `fetchInput`. */
  input: undefined,

  async open() {
    bench.store = await open();
  },

  /** The notes app on the open store, with what `datasets/notes.js` exports. */
  async notes() {
    const [{ notesApp }, data] = await Promise.all([NOTES_APPS[engine](), import('../datasets/notes.js')]);
    return { app: notesApp(bench.store.native), ...data };
  },

  /** Fetches a dataset as `text` or as a `blob`, so that no measurement includes the download. */
  async fetchInput(name, form) {
    const response = await fetch(`/data/${name}.nq`);
    if (!response.ok) throw new Error(`The dataset ${name} is not served.`);
    bench.input = await response[form]();
  },

  /** Resolves to the milliseconds that `work` takes, and its result. */
  async time(work) {
    const start = performance.now();
    const result = await work();
    return { ms: performance.now() - start, result };
  },
};
