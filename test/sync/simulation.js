/**
 * Three clients edit one graph through a network that fails in every way. A client changes only what it made itself,
 * or removes what its maker has finished with, so the edits alone say what the graph must be in the end.
 */
import { blankNode, literal, quad, SixfoldError } from 'sixfold';
import { attachRemote } from 'sixfold/sync';
import { expect } from 'vitest';
import { Random } from '../model/random.js';
import { ex, openTestStore, TINY, times } from '../open-test-store.js';
import { answer, cutOff, GRAPH, parseTurtle } from './mock-servers.js';
import { expectSameGraph } from './same-graph.js';

/** Keeps the graph from ever being empty, which some servers cannot tell from deleted. */
const ANCHOR = ':anchor :p :o.';
const MAX_STRUCTURES = 2;

class Client {
  /** What it has made and may still change: each `{ triples, isPresent }`. */
  items = [];
  isSyncing = false;

  constructor(world, name) {
    Object.assign(this, { world, name, random: world.random });
  }

  async open() {
    this.store = await openTestStore({ name: this.name, tuning: TINY });
    const fetch = (url, init) => this.world.carry(this, url, init);
    this.remote = await attachRemote(this.store, { ...this.world.server.options, fetch });
  }

  get graph() {
    return this.store.graph(GRAPH);
  }

  async restart() {
    await this.store.close();
    await this.open();
  }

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

  async sync(method) {
    this.isSyncing = true;
    const { remote } = this;
    try {
      await remote[method]();
      if (method === 'sync' && remote.status.pending === 0) this.finishOne();
    } catch (error) {
      if (!(error instanceof SixfoldError) || !['NETWORK', 'CLOSED'].includes(error.code)) throw error;
    } finally {
      await this.reopening;
      this.isSyncing = false;
    }
  }

  /** Leaves a triple that the server has to the others, who may remove it. */
  finishOne() {
    const at = this.items.findIndex(
      (item) => item.isPresent && item.triples.length === 1 && item !== this.latest,
    );
    if (at >= 0 && this.random.chance(50)) this.world.finished.push(...this.items.splice(at, 1));
  }
}

class World {
  finished = [];
  values = 0;
  isFaulty = true;
  /** The failed checks of steps that ran inside a request, whose errors the client takes for the network's. */
  failures = [];

  constructor(server, seed) {
    Object.assign(this, { server, random: new Random(seed) });
    this.clients = times(3, (at) => new Client(this, `simulation-${seed}-${at}`));
  }

  newValue() {
    return literal(`value ${this.values++}`);
  }

  async step() {
    const { random } = this;
    const client = random.pick(this.clients);
    const kind = random.below(100);
    if (kind < 50 || client.isSyncing) await client.edit();
    else if (kind < 90) await client.sync(random.pick(['sync', 'sync', 'sync', 'push', 'pull']));
    else if (kind < 95) await client.restart();
    else await client.store.compact();
  }

  /** Lets things happen while a request or its answer is under way. */
  async meanwhile(client, percent) {
    const { random } = this;
    try {
      if (random.chance(percent)) await client.edit();
      if (random.chance(percent)) await this.step();
      if (random.chance(percent / 5)) await client.store.compact();
    } catch (error) {
      this.failures.push(error);
    }
  }

  async carry(client, url, init) {
    const { random, server } = this;
    if (!this.isFaulty) return server.fetch(url, init);
    const isWrite = init.body !== undefined && !String(init.body).startsWith('query=');
    const isEndpoint = server.options.protocol === 'sparql';
    // A pull from an endpoint takes many requests.
    const percent = isWrite ? 45 : isEndpoint ? 2 : 15;
    const faults = ['dropped request', 'dropped response', 429, 500, '500 after'];
    if (isWrite) faults.push('dropped response', 'restart', 412, isEndpoint ? 412 : '412 after');
    else faults.push('cut off');
    const fault = random.chance(percent) ? random.pick(faults) : undefined;

    await this.meanwhile(client, percent / 2);
    if (fault === 'dropped request') throw new TypeError('Failed to fetch');
    if (typeof fault === 'number') return answer(fault);
    const response = await server.fetch(url, init);
    await this.meanwhile(client, percent / 2);
    if (fault === 'restart') await (client.reopening = client.restart());
    if (fault === 'dropped response') throw new TypeError('Failed to fetch');
    if (fault?.endsWith('after')) return answer(parseInt(fault));
    return fault === 'cut off' && response.status === 200 ? cutOff(response) : response;
  }
}

export async function simulate(server, seed, steps) {
  server.set(ANCHOR);
  const world = new World(server, seed);
  const { clients } = world;
  for (const client of clients) await client.open();
  for (let step = 0; step < steps; step++) {
    await world.step();
    if (world.failures.length > 0) throw world.failures[0];
  }

  world.isFaulty = false;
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
