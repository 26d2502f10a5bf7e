// For a long run: SYNC_SEEDS=200 npx vitest run --project node test/sync/simulation
import { describe, it } from 'vitest';
import { times } from '../open-test-store.js';
import { Pod } from './mock-pod.js';
import { DocumentServer, Endpoint, GraphStore } from './mock-servers.js';
import { simulateCollections } from './simulation/collections.js';
import { simulateDocuments } from './simulation/documents.js';
import { simulateTriples } from './simulation/triples.js';

const { SYNC_FIRST_SEED = 1, SYNC_SEEDS = 1, SYNC_STEPS = 60 } = process.env;

const DOCUMENTS = [
  ['a document that takes PUT', () => new DocumentServer()],
  ['a document that takes N3 Patch', () => new DocumentServer({ patch: 'text/n3' })],
  ['a Graph Store', () => new GraphStore({ patch: 'application/sparql-update' })],
];

function simulate(what, run, servers) {
  describe.each(servers)(`three clients that edit ${what} on %s`, (name, create) => {
    const offset = servers.findIndex(([other]) => other === name);
    const seeds = times(Number(SYNC_SEEDS), (at) => (Number(SYNC_FIRST_SEED) + at) * servers.length + offset);
    it.each(seeds)('converge on their edits, with seed %i', (seed) =>
      run(create(), seed, Number(SYNC_STEPS)),
    );
  });
}

simulate('triples', simulateTriples, [
  ...DOCUMENTS,
  ['an endpoint with a row cap', () => new Endpoint({ cap: 12 })],
  ['an endpoint that numbers blank nodes by answer', () => new Endpoint({ cap: 32, countsLabels: true })],
]);

simulate('notes', simulateCollections, [
  ...DOCUMENTS,
  ['a document without ETags', () => new DocumentServer({ hasEtags: false, patch: 'text/n3' })],
  ['an endpoint', () => new Endpoint()],
]);

simulate('documents', simulateDocuments, [
  ['a pod', () => new Pod()],
  ['a pod whose listings have times', () => new Pod({ stamps: true })],
]);
