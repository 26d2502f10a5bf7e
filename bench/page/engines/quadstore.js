import { BrowserLevel } from 'browser-level';
import { Parser } from 'n3';
import { Quadstore } from 'quadstore';
import { DataFactory } from 'rdf-data-factory';

const QUADS_IN_BATCH = 1000;

export const factory = new DataFactory();

/** quadstore with its six default indexes. It has no parser, so N3.js reads the text. */
export async function open() {
  const store = new Quadstore({ backend: new BrowserLevel('bench'), dataFactory: factory });
  await store.open();
  const match = async (subject) => (await store.get({ subject })).items;
  let comunica;

  return {
    native: store,
    async load(text) {
      const quads = new Parser({ format: 'N-Quads' }).parse(text);
      for (let at = 0; at < quads.length; at += QUADS_IN_BATCH) {
        await store.multiPut(quads.slice(at, at + QUADS_IN_BATCH));
      }
    },
    match,
    async importQueryEngine() {
      const { Engine } = await import('quadstore-comunica');
      comunica = new Engine(store);
    },
    select: async (text) => (await comunica.queryBindings(text)).toArray(),
    termOf: (row, name) => row.get(name),
    insert: (quad) => store.put(quad),
    remove: (quad) => store.del(quad),
    // `countQuads` is an estimate, and on this back end an infinite one.
    count: async () => (await match()).length,
    close: () => store.close(),
  };
}
