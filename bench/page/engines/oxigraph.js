import initialise, { Store } from 'oxigraph/web.js';
import { DataFactory } from 'rdf-data-factory';

await initialise({ module_or_path: '/oxigraph.wasm' });

export const factory = new DataFactory();

/** Oxigraph runs on the page's thread and keeps nothing when the page goes. */
export function open() {
  const store = new Store();
  return {
    native: store,
    // Like Sixfold by default, it does not validate IRIs.
    load: (text) => store.load(text, { format: 'application/n-quads', lenient: true }),
    match: (subject) => store.match(subject),
    select: (text) => store.query(text),
    construct: (text) => store.query(text),
    serialize: (text, format) => store.query(text, { results_format: format }),
    termOf: (row, name) => row.get(name),
    insert: (quad) => store.add(quad),
    remove: (quad) => store.delete(quad),
    count: () => store.size,
    close: () => store.free(),
  };
}
