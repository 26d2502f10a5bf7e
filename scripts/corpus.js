import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromRoot } from './root.js';

// The package's exports map leads neither to this folder nor to its own manifest.
const folder = fromRoot('node_modules/@zazuko/rdf-vocabularies/ontologies');

/** The bytes of 84 real vocabularies (schema.org, DBpedia, QUDT and others) as one N-Quads document. */
export function readCorpus() {
  const files = readdirSync(folder).filter((file) => file.endsWith('.nq'));
  return Buffer.concat(files.sort().map((file) => readFileSync(join(folder, file))));
}
