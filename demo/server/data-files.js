import { readFileSync } from 'node:fs';
import { readCorpus } from '../../scripts/corpus.js';
import { fromRoot } from '../../scripts/root.js';

const readSchema = () => readFileSync(fromRoot('node_modules/@zazuko/rdf-vocabularies/ontologies/schema.nq'));

/** The store that a first visit installs: a few notes, schema.org and the text index. */
async function buildFirstStore() {
  // Vite would resolve a static import when it bundles its configuration, and as for a browser.
  const { deleteStore, openStore } = await import(import.meta.resolve('sixfold'));
  const store = await openStore('first-store');
  await store.load(readSchema(), { format: 'nquads', blankNodes: 'keep' });
  await store.load(readFileSync(fromRoot('demo/server/first-notes.ttl')), { format: 'turtle' });
  await store.createTextIndex();
  const bytes = Buffer.from(await new Response(store.backup()).arrayBuffer());
  await deleteStore('first-store');
  return bytes;
}

const FILES = { 'corpus.nq': readCorpus, 'schema.nq': readSchema, 'first.sixfold': buildFirstStore };

/** A Vite plugin that puts the demo's data beside the page, in a build and on the development server. */
export function dataFiles() {
  return {
    name: 'data-files',
    async generateBundle() {
      for (const [fileName, read] of Object.entries(FILES))
        this.emitFile({ type: 'asset', fileName, source: await read() });
    },
    configureServer(server) {
      for (const [name, read] of Object.entries(FILES))
        server.middlewares.use(`/${name}`, async (_, response) => response.end(await read()));
    },
  };
}
