/**
 * The stores that are measured; `page/engines/` has an adapter of the same name for each. One that is
 * `inMemory` must load again in every page. One that `rewritesLiterals` returns numbers, booleans and dates
 * in forms of its own.
 */
export const ENGINES = {
  sixfold: { title: 'Sixfold' },
  oxigraph: { title: 'Oxigraph', inMemory: true, rewritesLiterals: true },
  quadstore: { title: 'quadstore' },
  minisearch: { title: 'MiniSearch', inMemory: true },
  dexie: { title: 'Dexie' },
  indexeddb: { title: 'raw IndexedDB' },
  'bare-worker': { title: 'bare worker' },
};
