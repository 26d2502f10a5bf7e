import assert from 'node:assert/strict';
import { test } from 'node:test';
import type * as RDF from '@rdfjs/types';
import { defaultGraph, literal, namedNode, SixfoldError } from 'sixfold';
import { serializeResults } from 'sixfold/formats';
import {
  attachRemote,
  type Conflict,
  evictRemotes,
  listRemotes,
  type Remote,
  type RemoteInfo,
  type RemoteOptions,
  type RemoteStatus,
  type Resolution,
  type StartOptions,
  type SyncReport,
} from 'sixfold/sync';
import {
  ex,
  fails,
  type Fits,
  has,
  type Holds,
  is,
  isBoolean,
  isNumber,
  isString,
  type Same,
  show,
  storeWith,
  until,
} from '../support/check.js';
import { ORIGIN, Server } from '../support/server.js';

export type Types = Holds<
  [
    Same<Awaited<ReturnType<typeof attachRemote>>, Remote>,
    Same<Awaited<ReturnType<typeof evictRemotes>>, RDF.Quad_Graph[]>,
    Same<Awaited<ReturnType<Remote['pending']>>['added' | 'removed'], RDF.Quad[]>,
    Same<Conflict['subject'], RDF.Quad_Subject>,
    Same<Conflict['predicate'], RDF.Quad_Predicate>,
    Same<Conflict['base' | 'local' | 'remote'], RDF.Quad_Object[]>,
    Same<RemoteStatus['syncedAt' | 'retryAt'], number | undefined>,
    Fits<'idle' | 'syncing' | 'error' | 'unauthorized' | 'deleted' | 'detached', RemoteStatus['state']>,
  ]
>;

const DOC = `${ORIGIN}/doc`;

/** A store that is attached to a server's graph `name`, which holds `:a :p "base"`. */
async function connect(options: Partial<RemoteOptions> = {}, name: string | null = DOC) {
  const [store, data] = [await storeWith(), await storeWith()];
  const server = new Server(data, { namedNode, serializeResults });
  await server.set(name, ':a :p "base".');
  const remote: Remote = await attachRemote(store, { url: DOC, fetch: server.fetch, ...options });
  const local = store.graph(remote.graph);
  return {
    store,
    server,
    remote,
    local,
    [Symbol.asyncDispose]: async () => void (await Promise.all([store.close(), data.close()])),
  };
}

const counts = ({ pulled, pushed, conflicts }: SyncReport): number[] => [
  pulled.added,
  pulled.removed,
  pushed.added,
  pushed.removed,
  conflicts,
];

const TARGETS: [options: Partial<RemoteOptions>, name: string | null, readsAt: string, writesAt: string][] = [
  [{}, DOC, '/doc', '/doc'],
  [{ protocol: 'document', graph: ex('g') }, DOC, '/doc', '/doc'],
  [{ protocol: 'graph-store', url: `${ORIGIN}/store`, graph: ex('g') }, 'http://e/g', '/store', '/store'],
  [
    { protocol: 'graph-store', url: `${ORIGIN}/store`, graph: ex('g'), remoteGraph: defaultGraph() },
    null,
    '/store',
    '/store',
  ],
  [
    { protocol: 'graph-store', url: `${ORIGIN}/store`, graph: ex('g'), endpoint: `${ORIGIN}/sparql` },
    'http://e/g',
    '/sparql',
    '/store',
  ],
  [{ protocol: 'sparql', url: `${ORIGIN}/sparql`, graph: ex('g') }, 'http://e/g', '/sparql', '/sparql'],
  [
    {
      protocol: 'sparql',
      url: `${ORIGIN}/sparql`,
      graph: defaultGraph(),
      remoteGraph: ex('far'),
      updateUrl: `${ORIGIN}/update`,
    },
    'http://e/far',
    '/sparql',
    '/update',
  ],
];

for (const [options, name, readsAt, writesAt] of TARGETS) {
  test(`pull, push and sync with ${options.protocol ?? 'defaults'} (${Object.keys(options)})`, async () => {
    await using connection = await connect(options, name);
    const { server, remote, local } = connection;
    isString(remote.url, options.url ?? DOC);
    assert.ok(remote.graph.equals(options.graph ?? namedNode(DOC)));
    assert.equal(server.requests.length, 0);
    assert.deepEqual(counts(await remote.pull()), [1, 0, 0, 0, 0]);

    await local.remove(ex('a'), ex('p'), 'base');
    await local.insert(ex('a'), ex('p'), 'mine');
    const { added, removed } = await remote.pending();
    await has(
      added.map(({ object }) => object),
      '"mine"',
    );
    await has(
      removed.map(({ object }) => object),
      '"base"',
    );
    assert.deepEqual(counts(await remote.push()), [0, 0, 1, 1, 0]);
    await has(server.graph(name).triplesMatching(), '(:a :p "mine")');

    await server.graph(name).insert(ex('b'), ex('p'), 'theirs');
    await local.insert(ex('c'), ex('p'), 'more');
    assert.deepEqual(counts(await remote.sync()), [1, 0, 1, 0, 0]);
    for (const graph of [local, server.graph(name)])
      await has(graph.objects(), '"mine"', '"theirs"', '"more"');
    assert.ok(server.requests.some(({ path, isWrite }) => !isWrite && path === readsAt));
    assert.ok(server.requests.every(({ path, isWrite }) => !isWrite || path === writesAt));
  });
}

test('a slice and a read-only remote send nothing', async () => {
  const query = 'CONSTRUCT { ?s <http://e/copy> ?o } WHERE { ?s <http://e/p> ?o }';
  await using slice = await connect(
    { protocol: 'sparql', url: `${ORIGIN}/sparql`, graph: ex('g'), query },
    null,
  );
  await slice.remote.pull();
  await has(slice.local.triplesMatching(), '(:a :copy "base")');

  await using mirror = await connect({ readOnly: true });
  await mirror.local.insert(ex('b'), ex('p'), 'mine');
  assert.deepEqual(counts(await mirror.remote.sync()), [1, 0, 0, 0, 0]);
  assert.equal((await mirror.remote.pending()).added.length, 1);
  await has(mirror.server.graph(DOC).objects(), '"base"');
});

test('contexts and timeoutMs apply to a pull', async () => {
  const url = 'https://contexts.example/v1';
  const document = JSON.stringify({ '@context': url, '@id': 'http://e/a', p: 'x' });
  await using jsonLd = await connect({
    contexts: { [url]: { '@context': { '@vocab': 'http://e/' } } },
    fetch: async () => new Response(document, { headers: { 'content-type': 'application/ld+json' } }),
  });
  await jsonLd.remote.pull();
  await has(jsonLd.local.triplesMatching(), '(:a :p "x")');

  await using silent = await connect({
    timeoutMs: 20,
    fetch: (_url, { signal }) =>
      new Promise((_, reject) => signal?.addEventListener('abort', () => reject(signal.reason))),
  });
  const pull = fails('NETWORK', () => silent.remote.pull());
  await until(() => silent.remote.status.state === 'error');
  await pull;
});

async function clash(onConflict?: RemoteOptions['onConflict']) {
  const connection = await connect(onConflict ? { onConflict } : {});
  const { server, remote, local } = connection;
  await remote.pull();
  await local.insert(ex('a'), ex('p'), 'mine');
  await local.remove(ex('a'), ex('p'), 'base');
  await server.set(DOC, ':a :p "theirs".');
  isNumber((await remote.pull()).conflicts, 1);
  return connection;
}

const RESOLUTIONS: [Resolution, ...string[]][] = [
  ['local', '"mine"'],
  ['remote', '"theirs"'],
  ['both', '"mine"', '"theirs"'],
  [[literal('term'), 'native'], '"term"', '"native"'],
];

test('onConflict decides a conflict', async () => {
  for (const [resolution, ...expected] of RESOLUTIONS) {
    const rules: RemoteOptions['onConflict'][] = [() => resolution, async () => resolution];
    if (resolution === 'local' || resolution === 'remote' || resolution === 'both') rules.push(resolution);
    for (const rule of rules) {
      await using connection = await clash(rule);
      await has(connection.local.objects(), ...expected);
    }
  }
  await using swapped = await clash((conflict) => conflict.base);
  await has(swapped.local.objects(), '"base"');
});

test('a conflict is listed until it is resolved', async () => {
  for (const [resolution, ...expected] of RESOLUTIONS) {
    await using connection = await clash();
    const { remote, local } = connection;
    const conflicts: Conflict[] = await remote.conflicts();
    assert.deepEqual(
      conflicts.map((c) => [c.subject, c.predicate, ...c.base, ...c.local, ...c.remote].map(show)),
      [[':a', ':p', '"base"', '"mine"', '"theirs"']],
    );
    await remote.resolve(conflicts[0], resolution);
    await has(local.objects(), ...expected);
    assert.deepEqual(await remote.conflicts(), []);
  }
});

test('a deleted resource is kept locally, and recreated', async () => {
  await using connection = await connect();
  const { store, server, remote } = connection;
  await remote.pull();
  await server.graph(DOC).removeMatching();
  is<number | undefined>()((await fails('NETWORK', () => remote.pull())).status, 404);
  assert.equal(remote.status.state, 'deleted');
  isBoolean((await listRemotes(store))[0].deleted, true);
  isNumber((await remote.recreate()).pushed.added, 1);
  await has(server.graph(DOC).objects(), '"base"');
});

test('start syncs by itself, and the status follows', async () => {
  await using connection = await connect();
  const { server, remote, local } = connection;
  const seen: RemoteStatus[] = [];
  const stopListening: () => void = remote.onStatus((status) => seen.push(status));
  const options: StartOptions = { intervalMs: 20, delayMs: 1, retryMs: 10 };
  remote.start(options);
  isBoolean(remote.status.running, true);
  await until(() => remote.status.syncedAt);
  await server.graph(DOC).insert(ex('b'), ex('p'), 'theirs');
  await until(() => local.contains(ex('b'), ex('p'), 'theirs'));
  await local.insert(ex('c'), ex('p'), 'mine');
  await until(() => server.graph(DOC).contains(ex('c'), ex('p'), 'mine'));
  await until(() => remote.status.state === 'idle' && remote.status.pending === 0);
  isNumber(remote.status.conflicts, 0);

  server.refusal = 500;
  await until(() =>
    seen.some(
      ({ state, error, retryAt }) =>
        state === 'error' && error instanceof SixfoldError && error.status === 500 && retryAt,
    ),
  );
  server.refusal = 401;
  await until(() => remote.status.state === 'unauthorized' && !remote.status.running);
  server.refusal = undefined;
  remote.start();
  await until(() => remote.status.state === 'idle');
  remote.stop();
  isBoolean(remote.status.running, false);
  assert.ok(seen.some(({ state }) => state === 'syncing'));
  stopListening();
});

test('detach keeps or clears the graph', async () => {
  for (const clear of [false, true]) {
    await using connection = await connect();
    const { store, remote, local } = connection;
    await remote.pull();
    await (clear ? remote.detach({ clear }) : remote.detach());
    isNumber(await local.count(), clear ? 0 : 1);
    assert.equal(remote.status.state, 'detached');
    assert.deepEqual(await listRemotes(store), []);
    await fails('CLOSED', () => remote.pull());
  }
});

test('attachments are listed, resumed and evicted', async () => {
  await using connection = await connect();
  const { store, server, remote, local } = connection;
  await remote.pull();
  await local.insert(ex('b'), ex('p'), 'mine');
  for (const name of ['one', 'two']) {
    await server.set(`${ORIGIN}/${name}`, ':a :p 1.');
    await (
      await attachRemote(store, { url: `${ORIGIN}/${name}`, graph: ex(name), fetch: server.fetch })
    ).pull();
  }
  const [info, ...others]: RemoteInfo[] = await listRemotes(store);
  assert.deepEqual([show(info.graph), ...others.map(({ graph }) => show(graph))], [DOC, ':one', ':two']);
  isString(info.url, DOC);
  isNumber(info.quads, 2);
  isNumber(info.pending, 1);
  isNumber(info.conflicts, 0);
  assert.deepEqual(
    [show(info.options.graph), info.options.url, info.options.protocol],
    [DOC, DOC, 'document'],
  );
  await has(await evictRemotes(store, { maxGraphs: 2 }), ':one');
  await has(await evictRemotes(store, { maxQuads: 0 }), ':two');
  const resumed = await attachRemote(store, { ...info.options, fetch: server.fetch });
  isNumber((await resumed.push()).pushed.added, 1);
});
