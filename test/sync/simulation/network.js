/** Devices that edit and sync in a seeded order, over a network that fails in every way. */
import { SixfoldError } from 'sixfold';
import { attachRemote } from 'sixfold/sync';
import { Random } from '../../model/random.js';
import { openTestStore, TINY } from '../../open-test-store.js';
import { answer, cutOff, GRAPH } from '../mock-servers.js';

/** A subclass has `edit()`, and `synced(method)` for after a call that has succeeded. */
export class Device {
  isSyncing = false;
  options = {};

  constructor(world, name) {
    Object.assign(this, { world, name, random: world.random });
  }

  async open() {
    this.store = await openTestStore({ name: this.name, tuning: TINY });
    const fetch = (url, init) => this.world.carry(this, url, init);
    this.remote = await attachRemote(this.store, { ...this.world.server.options, ...this.options, fetch });
  }

  get graph() {
    return this.store.graph(GRAPH);
  }

  async restart() {
    await this.store.close();
    await this.open();
  }

  async sync(method) {
    this.isSyncing = true;
    try {
      await this.remote[method]();
      this.synced(method);
    } catch (error) {
      if (!(error instanceof SixfoldError) || !['NETWORK', 'CLOSED'].includes(error.code)) throw error;
    } finally {
      await this.reopening;
      this.isSyncing = false;
    }
  }
}

/** A subclass has `clients`. */
export class Network {
  isFaulty = true;
  /** Whether a device may sync while another's request is under way. */
  interleavesSyncs = true;
  /** The failed checks of steps that ran inside a request, whose errors the client takes for the network's. */
  failures = [];

  constructor(server, seed) {
    Object.assign(this, { server, random: new Random(seed) });
  }

  /** Afterwards the network is sound. */
  async run(steps) {
    for (let step = 0; step < steps; step++) {
      await this.step();
      if (this.failures.length > 0) throw this.failures[0];
    }
    this.isFaulty = false;
  }

  async step() {
    const { random, clients } = this;
    const client = random.pick(clients);
    const kind = random.below(100);
    const isBusy = this.interleavesSyncs ? client.isSyncing : clients.some(({ isSyncing }) => isSyncing);
    if (kind < 50 || isBusy) await client.edit();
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

  /** Has the server carry out a request. */
  serve(_client, url, init) {
    return this.server.fetch(url, init);
  }

  async carry(client, url, init) {
    const { random, server } = this;
    if (!this.isFaulty) return this.serve(client, url, init);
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
    const response = await this.serve(client, url, init);
    await this.meanwhile(client, percent / 2);
    if (fault === 'restart') await (client.reopening = client.restart());
    if (fault === 'dropped response') throw new TypeError('Failed to fetch');
    if (fault?.endsWith('after')) return answer(parseInt(fault));
    return fault === 'cut off' && response.status === 200 ? cutOff(response) : response;
  }
}
