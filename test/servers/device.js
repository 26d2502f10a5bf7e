/** A store with one attached graph, behind a network that a test can cut. */
import { Parser } from 'n3';
import { isomorphic } from 'rdf-isomorphic';
import { quad } from 'sixfold';
import { attachRemote } from 'sixfold/sync';
import { expect } from 'vitest';
import { openTestStore, showAll } from '../open-test-store.js';

export const PREFIXES = 'PREFIX : <http://e/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n';

/** The same in the older form, which is the only one that Node Solid Server can patch. */
export const AT_PREFIXES = PREFIXES.replace(/PREFIX (\S+ \S+)/g, '@prefix $1 .');

export const parse = (turtle) => new Parser().parse(PREFIXES + turtle);

const isWrite = ({ method = 'GET', body }) =>
  method !== 'GET' && !new URLSearchParams(String(body)).has('query');

export async function openDevice(options) {
  const store = await openTestStore();
  const device = {
    store,
    isOnline: true,
    /** The method and status of each write, and the status of each read. */
    writes: [],
    reads: [],
    /** Run once: before the next write leaves, and after the server has answered it. */
    beforeWrite: undefined,
    afterWrite: undefined,
    loseNextAnswer() {
      device.afterWrite = () => Promise.reject(new TypeError('The connection was lost.'));
    },
    update: (text) => store.update(`${PREFIXES}WITH <${device.remote.graph.value}> ${text}`),
    add: (turtle) => store.insertAll(inGraph(turtle)),
    remove: async (turtle) => expect(await store.removeAll(inGraph(turtle))).toBe(parse(turtle).length),
    async triples() {
      const quads = await store.quadsMatching(null, null, null, device.remote.graph).toArray();
      return quads.map(({ subject, predicate, object }) => quad(subject, predicate, object));
    },
  };
  const inGraph = (turtle) =>
    parse(turtle).map(({ subject, predicate, object }) =>
      quad(subject, predicate, object, device.remote.graph),
    );

  function runOnce(name) {
    const hook = device[name];
    device[name] = undefined;
    return hook?.();
  }

  async function send(url, init) {
    if (!device.isOnline) throw new TypeError('The device is offline.');
    if (isWrite(init)) await runOnce('beforeWrite');
    const response = await fetch(url, init);
    if (isWrite(init)) {
      device.writes.push(`${init.method} ${response.status}`);
      await runOnce('afterWrite');
    } else device.reads.push(response.status);
    return response;
  }

  device.remote = await attachRemote(store, { ...options, fetch: send, timeoutMs: 120_000 });
  return device;
}

/** Two devices that have pulled the graph, and are offline. */
export async function openOfflinePair(options) {
  const devices = [await openDevice(options), await openDevice(options)];
  for (const device of devices) {
    await device.remote.pull();
    device.isOnline = false;
  }
  return devices;
}

/** Checks that syncing fails while offline, and then gives each device the other's edits. */
export async function reconnect(first, second) {
  for (const device of [first, second]) {
    await expect(device.remote.sync()).rejects.toMatchObject({ code: 'NETWORK' });
    device.isOnline = true;
  }
  for (const device of [first, second, first, second]) await device.remote.sync();
}

export function expectSameGraph(actual, expected) {
  const unlabelled = (triples) => showAll(triples).map((text) => text.replace(/BlankNode"[^"]*"/g, '_'));
  // The first shows what differs; the second also checks how the blank nodes are linked.
  expect(unlabelled(actual).sort()).toEqual(unlabelled(expected).sort());
  const linked = (triples) =>
    triples.filter(({ subject, object }) => [subject.termType, object.termType].includes('BlankNode'));
  expect(isomorphic(linked(actual), linked(expected))).toBe(true);
}

/** The devices hold these triples, have nothing left to send or to resolve, and find nothing new on the server. */
export async function expectSettled(devices, turtle) {
  for (const device of devices) {
    expectSameGraph(await device.triples(), parse(turtle));
    expect(await device.remote.pending()).toEqual({ added: [], removed: [] });
    expect(await device.remote.conflicts()).toEqual([]);
    expect((await device.remote.pull()).pulled).toEqual({ added: 0, removed: 0 });
  }
}
