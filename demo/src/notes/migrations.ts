import type { Migration } from 'sixfold';
import { PREFIXES } from '../terms/prefixes.js';

export const MIGRATIONS: Migration[] = [
  // The first version had entries: a `urn:uuid:` with a label, and any other statements. Those become notes.
  (tx) =>
    tx.update(
      `INSERT { ?entry a notes:Note ; schema:dateModified ?edited } WHERE {
        ?entry rdfs:label ?name FILTER(STRSTARTS(STR(?entry), "urn:uuid:"))
        FILTER NOT EXISTS { ?entry a notes:Note }
        OPTIONAL { ?entry schema:dateModified ?date }
        BIND(COALESCE(?date, NOW()) AS ?edited)
      }`,
      { prefixes: Object.fromEntries(PREFIXES) },
    ),
];
