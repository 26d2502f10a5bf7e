/** Stores that are attached to a mock server, and the few values that most tests of sync need. */
import { namedNode } from 'sixfold';
import { attachContainer, attachRemote } from 'sixfold/sync';
import { expect, onTestFinished, vi } from 'vitest';
import { ex, openTestStore, times } from '../open-test-store.js';
import { POD } from './mock-pod.js';
import { DocumentServer, Endpoint, GRAPH, GraphStore, parseTurtle, PREFIX } from './mock-servers.js';
import { expectSameGraph } from './same-graph.js';

export const PROTOCOLS = [
  ['a document', () => new DocumentServer()],
  ['a document with N3 Patch', () => new DocumentServer({ patch: 'text/n3' })],
  ['a document without ETags', () => new DocumentServer({ hasEtags: false })],
  ['a Graph Store', () => new GraphStore()],
  ['a capped endpoint', () => new Endpoint({ cap: 5 })],
];

export const [s, p] = [ex('s'), ex('p')];
export const values = (terms) => terms.map(({ value }) => value).sort();
export const numbered = (count) => times(count, (at) => `:s${at} :p "${at}".`).join('\n');
export const until = (check) => vi.waitFor(check, { interval: 5, timeout: 20_000 });
export const offline = () => Promise.reject(new TypeError('Failed to fetch'));
let stores = 0;

/** A connection with the server's graph attached. Unless it is closed, it is verified when the test ends. */
export async function connect(server, { name = `sync-${++stores}`, tuning, ...options } = {}) {
  const store = await openTestStore({ name, tuning });
  const remote = await attachRemote(store, { ...server.options, ...options });
  const graph = store.graph(GRAPH);
  onTestFinished(async () => {
    remote.stop();
    const { problems } = await store
      .verify()
      .catch(({ code }) => ({ problems: code === 'CLOSED' ? [] : [code] }));
    expect(problems).toEqual([]);
  });
  const has = async (turtle) => expectSameGraph(await graph.triplesMatching().toArray(), parseTurtle(turtle));
  return {
    name,
    store,
    remote,
    graph,
    server,
    has,
    update: (text) =>
      store.update(`${PREFIX} ${text.replaceAll('{', '{ GRAPH :g {').replaceAll('}', '} }')}`),
    async pending() {
      const { added, removed } = await remote.pending();
      return [added, removed].map((quads) => values(quads.map(({ object }) => object)));
    },
    async agreeOn(turtle) {
      await has(turtle);
      expectSameGraph(server.triples(), parseTurtle(turtle));
      expect(await remote.pending()).toEqual({ added: [], removed: [] });
    },
  };
}

export async function pulled(server, turtle, options) {
  server.set(turtle);
  const client = await connect(server, options);
  await client.remote.pull();
  return client;
}

/** A connection with the pod's container attached. */
export async function connectPod(pod, { name = `sync-${++stores}`, ...options } = {}) {
  const store = await openTestStore({ name });
  const container = await attachContainer(store, { url: POD, fetch: pod.fetch, ...options });
  onTestFinished(() => container.stop());
  return {
    name,
    store,
    container,
    graph: (path) => store.graph(namedNode(POD + path)),
    /** Each document's path, with its objects. */
    async contents() {
      const contents = {};
      for (const { graph, object } of await store.quadsMatching().toArray())
        (contents[graph.value.replace(POD, '')] ??= []).push(object);
      return Object.fromEntries(
        Object.entries(contents).map(([path, objects]) => [path, values(objects).join()]),
      );
    },
  };
}
