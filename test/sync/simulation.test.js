// For a long run: SYNC_SEEDS=50 SYNC_STEPS=300 npx vitest run --project node test/sync/simulation
import { describe, it } from 'vitest';
import { times } from '../open-test-store.js';
import { DocumentServer, Endpoint, GraphStore } from './mock-servers.js';
import { simulate } from './simulation.js';

const { SYNC_FIRST_SEED = 1, SYNC_SEEDS = 1, SYNC_STEPS = 60 } = process.env;

const SERVERS = [
  ['a document that takes PUT', () => new DocumentServer()],
  ['a document that takes N3 Patch', () => new DocumentServer({ patch: 'text/n3' })],
  ['a Graph Store', () => new GraphStore({ patch: 'application/sparql-update' })],
  ['an endpoint with a row cap', () => new Endpoint({ cap: 12 })],
  ['an endpoint that numbers blank nodes by answer', () => new Endpoint({ cap: 32, countsLabels: true })],
];

describe.each(SERVERS)('three clients of %s', (name, create) => {
  const offset = SERVERS.findIndex(([other]) => other === name);
  const seeds = times(Number(SYNC_SEEDS), (at) => (Number(SYNC_FIRST_SEED) + at) * SERVERS.length + offset);
  it.each(seeds)('converge on exactly their edits, with seed %i', (seed) =>
    simulate(create(), seed, Number(SYNC_STEPS)),
  );
});
