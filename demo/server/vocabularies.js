import { readFileSync } from 'node:fs';
import { readCorpus } from '../../scripts/corpus.js';
import { fromRoot } from '../../scripts/root.js';

const FILES = {
  'corpus.nq': readCorpus,
  'schema.nq': () => readFileSync(fromRoot('node_modules/@zazuko/rdf-vocabularies/ontologies/schema.nq')),
};

/** A Vite plugin that puts the vocabularies beside the page, in a build and on the development server. */
export function vocabularies() {
  return {
    name: 'vocabularies',
    generateBundle() {
      for (const [fileName, read] of Object.entries(FILES))
        this.emitFile({ type: 'asset', fileName, source: read() });
    },
    configureServer(server) {
      for (const [name, read] of Object.entries(FILES)) {
        server.middlewares.use(`/${name}`, (_, response) =>
          response.setHeader('content-type', 'application/n-quads').end(read()),
        );
      }
    },
  };
}
