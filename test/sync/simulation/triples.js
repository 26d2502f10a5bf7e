/**
 * Three clients edit one graph through a network that fails in every way. A client changes only what it made itself,
 * or removes what its maker has finished with, so the edits alone say what the graph must be in the end.
 */
import { blankNode, literal, quad } from 'sixfold';
import { expect } from 'vitest';
import { ex, times } from '../../open-test-store.js';
import { GRAPH, parseTurtle } from '../mock-servers.js';
import { expectSameGraph } from '../same-graph.js';
import { Device, Network } from './network.js';

/** Keeps the subjects from ever being empty, which would be their deletion. */
const ANCHOR = ':s0 a :Thing. :s1 a :Thing. :s2 a :Thing.';
const MAX_STRUCTURES = 2;

class Client extends Device {
  /** What it has made and may still change: each `{ triples, isPresent }`. */
  items = [];

  async edit() {
    const { random, items } = this;
    const kind = random.below(10);
    if (kind < 4 || items.length === 0) return this.create();
    // Often the latest, so that edits are undone while their fate is unknown.
    if (kind < 7) return this.toggle(random.chance(60) ? (this.latest ?? items[0]) : random.pick(items));
    if (kind < 9) return this.changeValue(random.pick(items));
    const { finished } = this.world;
    const item = finished.length > 0 && random.pick(finished);
    if (item && (await this.graph.removeAll(item.triples)) > 0) item.isPresent = false;
  }

  async create() {
    const { random, world } = this;
    const subject = ex(`s${random.below(3)}`);
    const structures = this.items.filter(({ triples }) => triples.length > 1).length;
    const triples = [quad(subject, ex(`p${random.below(2)}`), world.newValue())];
    if (structures < MAX_STRUCTURES && random.chance(40)) {
      const [node, part] = [blankNode(), blankNode()];
      triples[0] = quad(node, ex('value'), world.newValue());
      triples.push(quad(subject, ex('has'), node), quad(node, ex('id'), world.newValue()));
      if (random.chance(50)) triples.push(quad(node, ex('part'), part), quad(part, ex('kind'), ex('Part')));
    }
    const item = { triples, isPresent: false };
    this.items.push(item);
    await this.toggle(item);
  }

  async toggle(item) {
    const changed = await this.graph[item.isPresent ? 'removeAll' : 'insertAll'](item.triples);
    // Anything else means that syncing has undone an edit, or relabelled a blank node.
    expect(changed).toBe(item.triples.length);
    item.isPresent = !item.isPresent;
    this.latest = item;
  }

  async changeValue(item) {
    if (!item.isPresent) return;
    const [old] = item.triples;
    item.triples[0] = quad(old.subject, old.predicate, this.world.newValue());
    await this.store.transaction(async (tx) => {
      expect(await tx.graph(GRAPH).remove(old)).toBe(true);
      await tx.graph(GRAPH).insert(item.triples[0]);
    });
  }

  synced(method) {
    if (method === 'sync' && this.remote.status.pending === 0) this.finishOne();
  }

  /** Leaves a triple that the server has to the others, who may remove it. */
  finishOne() {
    const at = this.items.findIndex(
      (item) => item.isPresent && item.triples.length === 1 && item !== this.latest,
    );
    if (at >= 0 && this.random.chance(50)) this.world.finished.push(...this.items.splice(at, 1));
  }
}

class World extends Network {
  finished = [];
  values = 0;

  constructor(server, seed) {
    super(server, seed);
    this.clients = times(3, (at) => new Client(this, `simulation-${seed}-${at}`));
  }

  newValue() {
    return literal(`value ${this.values++}`);
  }
}

export async function simulateTriples(server, seed, steps) {
  server.set(ANCHOR);
  const world = new World(server, seed);
  const { clients } = world;
  for (const client of clients) await client.open();
  await world.run(steps);

  for (const { remote } of [...clients, ...clients]) await remote.sync();
  const items = [...world.finished, ...clients.flatMap((client) => client.items)];
  const expected = [...parseTurtle(ANCHOR), ...items.flatMap((item) => (item.isPresent ? item.triples : []))];
  expectSameGraph(server.triples(), expected);
  for (const { graph, remote, store } of clients) {
    expectSameGraph(await graph.triplesMatching().toArray(), expected);
    expect(await remote.pending()).toEqual({ added: [], removed: [] });
    expect((await store.verify()).problems).toEqual([]);
  }
}
