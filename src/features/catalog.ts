/** The features that the engine is started with. `lazy.ts` and `static.ts` say where the code of each is. */
import type { Catalog, FeatureEntry } from '../engine/features.js';

const ENTRIES = {
  formats: { title: 'loading and dumping documents' },
  nquads: { title: 'N-Quads and N-Triples' },
  turtle: { title: 'Turtle and TriG' },
  jsonld: { title: 'JSON-LD' },
  rdfxml: { title: 'RDF/XML' },
  sparql: { title: 'SPARQL' },
  hashes: { title: "SPARQL's hash functions" },
  service: { title: "SPARQL's SERVICE" },
  search: { title: 'the text index', settingsGroup: 'text' },
  inference: { title: 'inference' },
  sync: { title: 'sync', settingsGroup: 'remote' },
  endpoint: { title: 'sync with a SPARQL endpoint' },
  layout: { title: 'collections' },
  history: { title: 'undo and redo' },
  backup: { title: 'backups' },
  recovery: { title: 'verifying, compacting and salvaging' },
} satisfies Record<string, Omit<FeatureEntry, 'code'>>;

type FeatureName = keyof typeof ENTRIES;

export function catalogOf(code: Record<FeatureName, FeatureEntry['code']>): Catalog {
  return Object.fromEntries(
    Object.entries(ENTRIES).map(([name, entry]) => [name, { ...entry, code: code[name as FeatureName] }]),
  );
}
