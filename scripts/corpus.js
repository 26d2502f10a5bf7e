import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

const manifest = createRequire(import.meta.url).resolve('@zazuko/rdf-vocabularies/package.json');
const folder = join(dirname(manifest), 'ontologies');

/** The bytes of 84 real vocabularies (schema.org, DBpedia, QUDT and others) as one N-Quads document. */
export function readCorpus() {
  const files = readdirSync(folder).filter((file) => file.endsWith('.nq'));
  return Buffer.concat(files.sort().map((file) => readFileSync(join(folder, file))));
}
