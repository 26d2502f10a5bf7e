import { blankNode, literal, quad } from 'sixfold';
import { attachRemote, evictRemotes, listRemotes } from 'sixfold/sync';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Schedule } from '../../src/sync/schedule.js';
import { sleep } from '../../src/tasks/timers.js';
import { codeOf, ex, gate, openTestStore, times, TINY } from '../open-test-store.js';
import {
  answer,
  cutOff,
  DocumentServer,
  Endpoint,
  GRAPH,
  GraphStore,
  parseTurtle,
  PREFIX,
} from './mock-servers.js';
import { expectSameGraph } from './simulation.js';

const PROTOCOLS = [
  ['a document', () => new DocumentServer()],
  ['a document with N3 Patch', () => new DocumentServer({ patch: 'text/n3' })],
  ['a document without ETags', () => new DocumentServer({ hasEtags: false })],
  ['a Graph Store', () => new GraphStore()],
  ['a capped endpoint', () => new Endpoint({ cap: 5 })],
];

const [s, p] = [ex('s'), ex('p')];
const values = (terms) => terms.map(({ value }) => value).sort();
const numbered = (count) => times(count, (at) => `:s${at} :p "${at}".`).join('\n');
const until = (check) => vi.waitFor(check, { interval: 5, timeout: 20_000 });
const offline = () => Promise.reject(new TypeError('Failed to fetch'));
let stores = 0;

/** A connection with the server's graph attached. Unless it is closed, it is verified when the test ends. */
async function connect(server, { name = `sync-${++stores}`, tuning, ...options } = {}) {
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

async function pulled(server, turtle, options) {
  server.set(turtle);
  const client = await connect(server, options);
  await client.remote.pull();
  return client;
}

describe.each(PROTOCOLS)('%s', (_, create) => {
  it('is pulled as one commit of the difference', async () => {
    const { store, server, remote, has } = await pulled(create(), `${numbered(12)} :s :p "old".`);
    const { revision } = await store.stats();
    server.set(`${numbered(12)} :s :p "new".`);
    expect((await remote.pull()).pulled).toEqual({ added: 1, removed: 1 });
    expect((await store.stats()).revision).toBe(revision + 1);
    await has(`${numbered(12)} :s :p "new".`);
  });

  it('merges the edits of both sides', async () => {
    const { server, remote, update, agreeOn } = await pulled(
      create(),
      ':a :p "1". :b :p "1". :c :p [ :q "1" ].',
    );
    await update('DELETE DATA { :a :p "1" }; INSERT DATA { :a :p "a \\"quote\\" \\u002E\\n" }');
    await update('DELETE { ?x :q "1" } INSERT { ?x :q "2" } WHERE { ?x :q "1" }');
    server.set(':a :p "1". :b :p "2". :c :p [ :q "1" ].');
    expect(await remote.sync()).toMatchObject({ pushed: { added: 2, removed: 2 }, conflicts: 0 });
    await agreeOn(':a :p "a \\"quote\\" .\\n". :b :p "2". :c :p [ :q "2" ].');
  });

  it('deletes nothing on an answer that fails or is cut off', async () => {
    const { server, remote, has } = await pulled(create(), numbered(8));
    server.set(numbered(9));
    const html = () => new Response('<html></html>', { headers: { 'content-type': 'text/html' } });
    const failures = [offline, html, () => answer(500), () => answer(204), () => answer(206)];
    failures.push((serve) => cutOff(serve()));
    failures.push((serve) => cutOff(serve(), { isSilent: true }));
    for (const failure of failures) {
      server.onNextRead(failure);
      expect(await codeOf(remote.pull())).toBe('NETWORK');
      await has(numbered(8));
    }
  });

  it('keeps pending what is edited during a push', async () => {
    const { server, remote, graph, pending, agreeOn } = await pulled(create(), ':s :p "old", "kept".');
    await graph.insert(s, p, 'undone');
    await graph.remove(s, p, 'old');
    server.onNextWrite(async (serve) => {
      await graph.insertAll([quad(s, p, literal('later')), quad(s, p, literal('old'))]);
      await graph.remove(s, p, 'undone');
      return serve();
    });
    await remote.push();
    expect(await pending()).toEqual([['later', 'old'], ['undone']]);
    await remote.push();
    await agreeOn(':s :p "old", "kept", "later".');
  });

  it('sends an edit once, and then its undoing, although the response was lost', async () => {
    const first = await pulled(create(), ':s :p "kept".');
    for (const object of ['[ :q "once" ]', '"undone"']) {
      await first.update(`INSERT DATA { :s :p ${object} }`);
      first.server.loseNextResponse();
      expect(await codeOf(first.remote.push())).toBe('NETWORK');
    }
    await first.graph.remove(s, p, 'undone');
    await first.store.close();
    const { remote, agreeOn } = await connect(first.server, { name: first.name });
    expect(await remote.sync()).toMatchObject({ pushed: { added: 0, removed: 1 }, conflicts: 0 });
    await agreeOn(':s :p "kept", [ :q "once" ].');
  });

  it('does not take a sign-in page that a write was redirected to for success', async () => {
    const { server, remote, graph, agreeOn } = await pulled(create(), ':s :p "old".');
    await graph.insert(s, p, 'new');
    server.onNextWrite(() => Object.defineProperty(new Response('Sign in'), 'redirected', { value: true }));
    await remote.sync();
    await agreeOn(':s :p "old", "new".');
  });

  it('loses no local data on attaching, whatever the policy', async () => {
    const server = create();
    server.set(':s :p "theirs". :both :p [ :q "same" ].');
    const { store, remote: first, name } = await connect(server);
    await first.detach();
    await store.graph(GRAPH).load(`${PREFIX} :s :p "mine". :both :p [ :q "same" ].`);
    const { remote, agreeOn } = await connect(server, { name, onConflict: 'remote' });
    expect(remote.status.pending).toBe(3);
    await remote.sync();
    await agreeOn(':s :p "mine", "theirs". :both :p [ :q "same" ].');
    expect(await remote.conflicts()).toHaveLength(1);
  });

  it('is created by the first push, and can be emptied and filled again', async () => {
    const { remote, graph, agreeOn } = await connect(create());
    for (const method of ['insert', 'remove', 'insert']) {
      await graph[method](s, p, 'only');
      await remote.sync();
      await remote.sync();
      await agreeOn(method === 'insert' ? ':s :p "only".' : '');
    }
  });

  it('is reported when deleted, and is neither wiped nor recreated unasked', async () => {
    const { store, server, remote, graph, has, agreeOn } = await pulled(create(), ':s :p "old".');
    expect(await codeOf(remote.recreate())).toBe('INVALID_ARGUMENT');
    server.delete();
    await graph.insert(s, p, 'new');
    for (const method of ['pull', 'push', 'sync']) expect(await codeOf(remote[method]())).toBe('NETWORK');
    expect(remote.status.state).toBe('deleted');
    expect(await listRemotes(store)).toMatchObject([{ deleted: true }]);
    expect(server.writes).toEqual([]);
    await has(':s :p "old", "new".');
    await remote.recreate();
    expect(remote.status.state).toBe('idle');
    await agreeOn(':s :p "old", "new".');
  });
});

describe('blank nodes', () => {
  const cycle = (name, length) =>
    times(length, (at) => `_:${name}${at} :next _:${name}${(at + 1) % length}.`).join(' ');

  it.each([
    ['lists', `:s :p ("a" "b" ("c") "a"), (${'"same" '.repeat(80)}).`],
    ['identical siblings', ':s :p [ :q [ :r "1" ], [ :r "1" ] ], [ :q [ :r "1" ], [ :r "1" ] ], [], [].'],
    ['cycles', [cycle('a', 6), cycle('b', 3), cycle('c', 3), cycle('d', 1), cycle('e', 2)].join(' ')],
    ['triple terms', '_:a :p <<( _:a :q _:b )>>. _:b :p "1".'],
  ])('change nothing in an unchanged document with %s', async (_, turtle) => {
    const { store, remote } = await pulled(new DocumentServer({ hasEtags: false }), turtle);
    const before = await store.stats();
    for (let again = 0; again < 4; again++)
      expect((await remote.pull()).pulled).toEqual({ added: 0, removed: 0 });
    expect(await store.stats()).toMatchObject({ revision: before.revision, terms: before.terms });
  });

  it('keep their labels when the server changes one of their values', async () => {
    const { server, remote, update, agreeOn } = await pulled(
      new DocumentServer(),
      ':s :p [ :id "a"; :q "1" ].',
    );
    await update('INSERT { ?x :note "mine" } WHERE { ?x :id "a" }');
    server.set(':s :p [ :id "a"; :q "2" ].');
    expect((await remote.sync()).pulled).toEqual({ added: 1, removed: 1 });
    await agreeOn(':s :p [ :id "a"; :q "2"; :note "mine" ].');
  });

  it("of a request that never arrived are not fused with someone else's", async () => {
    const { server, remote, update, agreeOn } = await pulled(new DocumentServer(), '');
    await update('INSERT DATA { :s :p [ a :Note; :text "mine" ] }');
    server.onNextWrite(offline);
    await codeOf(remote.sync());
    server.set(':s :p [ a :Note; :text "theirs" ].');
    await remote.sync();
    await agreeOn(':s :p [ a :Note; :text "mine" ], [ a :Note; :text "theirs" ].');
  });

  it("that are removed here take nothing from the server's new ones", async () => {
    const { server, remote, graph, agreeOn } = await pulled(
      new DocumentServer(),
      ':s :p [ a :Note; :text "old" ].',
    );
    await graph.removeMatching();
    server.set(':s :p [ a :Note; :text "new" ].');
    await remote.sync();
    await agreeOn(':s :p [ a :Note; :text "new" ].');
  });

  it('are read from an endpoint that numbers them by answer, if they fit in one', async () => {
    const turtle = `${numbered(12)} :a :p [ :q "1" ], [ :q "2" ].`;
    const { server, remote, has } = await pulled(new Endpoint({ cap: 5, countsLabels: true }), turtle);
    await has(turtle);
    expect((await remote.pull()).pulled).toEqual({ added: 0, removed: 0 });
    server.set(`${turtle} :b :p [ :q "3" ].`);
    expect(await codeOf(remote.pull())).toBe('NETWORK');
    await has(turtle);
  });
});

describe('a pull', () => {
  it('shows listeners only the real changes', async () => {
    const { store, server, remote } = await pulled(
      new DocumentServer(),
      `${numbered(20)} :s :p [ :q "old" ].`,
    );
    const calls = { changed: [], other: [] };
    store.objects(null, ex('q')).subscribe((terms) => calls.changed.push(values(terms)));
    store.objects(null, p).subscribe((terms) => calls.other.push(terms.length));
    await until(() => expect(calls).toEqual({ changed: [['old']], other: [21] }));
    server.set(`${numbered(20)} :s :p [ :q "new" ].`);
    await remote.pull();
    await until(() => expect(calls).toEqual({ changed: [['old'], ['new']], other: [21] }));
    expect((await store.stats()).subscriptionReruns).toBe(1);
  });

  it('writes nothing on a 304, and one record for ten changes in a large document', async () => {
    const { store, server, remote } = await pulled(new DocumentServer(), numbered(2000));
    const written = async () => (await store.stats()).io.recordsWritten;
    const before = await written();
    await remote.sync();
    expect(server.requests.at(-1).headers.get('if-none-match')).toBe(server.validators.etag);
    expect(await written()).toBe(before);
    server.set(numbered(2010));
    expect((await remote.pull()).pulled).toEqual({ added: 10, removed: 0 });
    expect(await written()).toBe(before + 1);
  });

  it('accepts a body that is shorter than its hidden encoding', async () => {
    const { server, remote, has } = await connect(new DocumentServer());
    const headers = { 'content-type': 'text/turtle', 'content-length': '99' };
    const response = new Response(`${PREFIX} :s :p "1".`, { headers });
    server.onNextRead(() => Object.defineProperty(response, 'type', { value: 'cors' }));
    await remote.pull();
    await has(':s :p "1".');
  });

  it('mirrors a CONSTRUCT as a read-only slice, past the row cap', async () => {
    const query = `${PREFIX} CONSTRUCT { ?s :label ?o } WHERE { GRAPH :g { ?s :p ?o } }`;
    const { server, remote, graph, has } = await pulled(
      new Endpoint({ cap: 4 }),
      `${numbered(9)} :x :q "no".`,
      { query },
    );
    await has(numbered(9).replaceAll(':p', ':label'));
    server.set('');
    await graph.insert(s, p, 'mine');
    expect((await remote.sync()).pulled).toEqual({ added: 0, removed: 9 });
    expect(await codeOf(remote.push())).toBe('INVALID_ARGUMENT');
    expect(server.writes).toEqual([]);
    await has(':s :p "mine".');
  });
});

describe('pending edits', () => {
  it('come from every method and connection, and last through compaction and reopening', async () => {
    const server = new DocumentServer();
    const { name, store, graph, update } = await pulled(server, ':s :p "a", "b", "c", "d".', {
      tuning: TINY,
    });
    const other = await openTestStore({ name, tuning: TINY });
    await other.insert(s, p, '1', GRAPH);
    await other.insert(s, p, 'elsewhere');
    await other.removeMatching(null, null, 'a');
    await other.close();
    await graph.load(`${PREFIX} :s :p "2".`);
    await update('DELETE DATA { :s :p "b" }; INSERT DATA { :s :p "3" }');
    await store.transaction((tx) => tx.insertAll([quad(s, p, literal('4'), GRAPH)]));
    await store.retainMatching(null, null, (term) => term.value !== 'c');
    await store.transaction((tx) => tx.removeMatching().then(offline)).catch(() => {});
    await graph.insert(s, p, 'undone');
    await graph.remove(s, p, 'undone');
    await store.compact();
    await store.close();

    const again = await connect(server, { name });
    expect(await again.pending()).toEqual([
      ['1', '2', '3', '4'],
      ['a', 'b', 'c'],
    ]);
    expect(await again.store.count()).toBe(6);
    expect(await again.store.dumpToString({ format: 'nquads' })).not.toMatch(/"[abc]"/);
    await again.remote.push();
    await again.agreeOn(':s :p "d", "1", "2", "3", "4".');
  });

  it("go as a patch where the server takes one, and again after another client's write", async () => {
    const server = new DocumentServer({ patch: 'application/sparql-update' });
    const { remote, graph, agreeOn } = await pulled(server, ':s :p "old".');
    await graph.insert(s, ex('q'), 'mine');
    server.onNextWrite((serve) => (server.set(':s :p "theirs".'), serve()));
    await remote.push();
    expect(server.writes.map(({ method }) => method)).toEqual(['PATCH', 'PATCH']);
    await agreeOn(':s :p "theirs"; :q "mine".');
  });

  it('cost no request when there are none', async () => {
    const { remote, server } = await connect(new DocumentServer());
    await remote.push();
    expect(server.requests).toEqual([]);
  });
});

describe('a conflict', () => {
  async function clash(onConflict) {
    const client = await pulled(new DocumentServer(), ':s :p "base"; :same "base".', { onConflict });
    await client.update('DELETE WHERE { :s ?p ?o }; INSERT DATA { :s :p "local"; :same "new" }');
    client.server.set(':s :p "remote"; :same "new".');
    return client;
  }

  it.each([
    ['local', '"local"'],
    ['remote', '"remote"'],
    [async () => 'remote', '"remote"'],
    [({ base, local, remote }) => [values([...base, ...local, ...remote]).join()], '"base,local,remote"'],
  ])('is decided by onConflict %s', async (onConflict, objects) => {
    const { remote, agreeOn } = await clash(onConflict);
    expect((await remote.sync()).conflicts).toBe(1);
    await agreeOn(`:s :p ${objects}; :same "new".`);
    expect(await remote.conflicts()).toEqual([]);
  });

  it.each([
    ['local', '"local"'],
    ['remote', '"remote"'],
    ['both', '"local", "remote"'],
    [['third'], '"third"'],
  ])('keeps both values and is listed until it is resolved with %s', async (resolution, objects) => {
    const first = await clash();
    await first.remote.sync();
    await first.agreeOn(':s :p "local", "remote"; :same "new".');
    await first.store.close();
    const { remote, agreeOn } = await connect(first.server, { name: first.name });
    const conflicts = await remote.conflicts();
    const [base, local, theirs] = ['base', 'local', 'remote'].map((value) => [literal(value)]);
    expect(conflicts).toEqual([{ subject: s, predicate: p, base, local, remote: theirs }]);
    await remote.resolve(conflicts[0], resolution);
    expect(remote.status.conflicts).toBe(0);
    await remote.sync();
    await agreeOn(`:s :p ${objects}; :same "new".`);
  });

  it('changes nothing if the function throws, or gives no resolution', async () => {
    const error = new Error('of the app');
    const { remote, has } = await clash(vi.fn().mockRejectedValueOnce(error).mockReturnValue('mine'));
    await expect(remote.sync()).rejects.toBe(error);
    expect(await codeOf(remote.sync())).toBe('INVALID_ARGUMENT');
    await has(':s :p "local"; :same "new".');
  });
});

describe('start', () => {
  const QUIET = { intervalMs: Infinity, delayMs: 0, retryMs: 1 };
  const synced = (remote) =>
    until(() =>
      expect(remote.status).toMatchObject({ state: 'idle', pending: 0, syncedAt: expect.any(Number) }),
    );

  it("pushes another connection's edit, and nothing after stop", async () => {
    const { name, server, remote, agreeOn } = await connect(new DocumentServer());
    remote.start(QUIET);
    await synced(remote);
    const other = await openTestStore({ name });
    await other.insert(s, p, 'new', GRAPH);
    await until(() => agreeOn(':s :p "new".'));
    remote.stop();
    await other.insert(s, p, 'late', GRAPH);
    await sleep(30);
    expect(server.writes).toHaveLength(1);
  });

  it('pulls at the interval', async () => {
    const { server, remote, has } = await connect(new DocumentServer());
    remote.start({ intervalMs: 10 });
    await synced(remote);
    server.set(':s :p "new".');
    await until(() => has(':s :p "new".'));
  });

  it('tries again at once on coming online', async () => {
    const page = new EventTarget();
    vi.stubGlobal('addEventListener', page.addEventListener.bind(page));
    onTestFinished(() => vi.unstubAllGlobals());
    const { server, remote } = await connect(new DocumentServer());
    server.onNextRead(offline);
    remote.start({ ...QUIET, retryMs: 200_000 });
    await until(() => expect(remote.status.state).toBe('error'));
    page.dispatchEvent(new Event('online'));
    await synced(remote);
  });

  it('has one connection sync at a time, and send an edit once', async () => {
    const server = new DocumentServer();
    let [active, most] = [0, 0];
    server.intercept = async (_, serve) => {
      most = Math.max(most, ++active);
      await sleep(5);
      active--;
      return serve();
    };
    const first = await connect(server);
    const second = await connect(server, { name: first.name });
    for (const { remote } of [first, second]) remote.start(QUIET);
    await second.graph.insert(s, p, 'new');
    await until(() => first.agreeOn(':s :p "new".'));
    expect([most, server.writes.length]).toEqual([1, 1]);
  });

  it('obeys Retry-After in every connection, through edits and a new start', async () => {
    const server = new DocumentServer();
    const first = await connect(server);
    const second = await connect(server, { name: first.name });
    const { passed, open } = gate();
    server.onNextRead(() => passed.then(() => answer(429, { 'retry-after': '3600' })));
    for (const { remote } of [first, second]) remote.start(QUIET);
    await first.graph.insert(s, p, 'during the request');
    await sleep(30);
    open();
    await until(() => expect(first.remote.status.error?.status).toBe(429));
    first.remote.start(QUIET);
    await first.graph.insert(s, p, 'after it');
    await sleep(50);
    expect(server.requests).toHaveLength(1);
    expect(second.remote.status.retryAt).toBeGreaterThan(Date.now() + 3_000_000);
  });

  it('gives up on a silent server, and tries again', async () => {
    const { server, remote } = await connect(new DocumentServer(), { timeoutMs: 20 });
    const errors = new Set();
    remote.onStatus(({ error }) => error && errors.add(error));
    server.onNextRead(() => gate().passed);
    server.onNextRead(() => new Response(new ReadableStream()));
    remote.start(QUIET);
    await synced(remote);
    expect([...errors].map(({ message }) => message)).toEqual(
      times(2, () => expect.stringContaining('within 20 ms')),
    );
  });

  it('backs off by doubling waits with jitter, up to five minutes', () => {
    vi.useFakeTimers();
    onTestFinished(() => vi.useRealTimers());
    const schedule = new Schedule(() => {});
    schedule.start({});
    const shares = times(40, (failures) => {
      schedule.failed();
      return (schedule.retryAt - Date.now()) / Math.min(300_000, 1000 * 2 ** failures);
    });
    expect(shares.filter((share) => share < 0.5 || share > 1)).toEqual([]);
    expect(new Set(shares).size).toBeGreaterThan(30);
  });

  it.each([401, 403])('stops on %i until it is started again', async (status) => {
    const { server, remote, graph, agreeOn } = await connect(new DocumentServer());
    await graph.insert(s, p, 'new');
    server.onNextWrite(async () => {
      await graph.insert(s, p, 'meanwhile');
      await sleep(30);
      return answer(status);
    });
    remote.start(QUIET);
    await until(() =>
      expect(remote.status).toMatchObject({ state: 'unauthorized', running: false, error: { status } }),
    );
    await sleep(30);
    expect(server.writes).toHaveLength(1);
    remote.start(QUIET);
    await until(() => agreeOn(':s :p "new", "meanwhile".'));
  });

  it('ends when another connection detaches the graph, or the store closes', async () => {
    const first = await connect(new DocumentServer());
    const second = await connect(first.server, { name: first.name });
    const third = await connect(new DocumentServer());
    for (const { remote } of [first, third]) {
      remote.start(QUIET);
      await synced(remote);
    }
    await second.remote.detach();
    await third.store.close();
    for (const { remote } of [first, second, third]) {
      await until(() => expect(remote.status).toMatchObject({ state: 'detached', running: false }));
      expect(await codeOf(remote.sync())).toBe('CLOSED');
    }
  });
});

describe('attachments', () => {
  it.each(PROTOCOLS)('to %s show no credential in an error or a listing', async (_, create) => {
    const server = create();
    const fetch = (url, init) =>
      server.fetch(url, { ...init, headers: { ...init.headers, authorization: 'SECRET' } });
    const { store, remote } = await pulled(server, ':s :p "1".', { fetch });
    server.onNextRead(() => Promise.reject(new Error('SECRET has expired')));
    server.onNextRead(() => new Response('SECRET is wrong', { status: 401 }));
    for (const status of [undefined, 401]) {
      const error = await remote.pull().catch((failure) => failure);
      expect([error.code, error.status]).toEqual(['NETWORK', status]);
      expect(`${error.stack} ${error.cause} ${JSON.stringify(error)}`).not.toContain('SECRET');
    }
    expect(JSON.stringify(await listRemotes(store))).not.toContain('SECRET');
  });

  it('are listed with the options that resume them', async () => {
    const server = new Endpoint();
    const stored = { readOnly: true, updateUrl: 'http://server.example/update' };
    const { name, store, graph } = await pulled(server, numbered(2), stored);
    await graph.insert(s, p, 'new');
    await store.close();
    const again = await openTestStore({ name });
    const [info] = await listRemotes(again);
    expect(info).toMatchObject({ graph: GRAPH, quads: 3, pending: 1, conflicts: 0, options: stored });
    await (await attachRemote(again, { ...info.options, fetch: server.fetch })).sync();
    expect(server.writes).toEqual([]);
  });

  it('are evicted from the least recently used, but never with pending edits', async () => {
    const server = new DocumentServer();
    server.set(numbered(2));
    const store = await openTestStore();
    const remotes = {};
    for (const name of 'abcd') {
      remotes[name] = await attachRemote(store, { ...server.options, graph: ex(name) });
      await remotes[name].pull();
    }
    await store.insert(s, p, 'pending', ex('a'));
    await remotes.b.pull();
    expect(await evictRemotes(store, { maxGraphs: 3 })).toEqual([ex('c')]);
    expect(await evictRemotes(store, { maxQuads: 5 })).toEqual([ex('d')]);
    expect(await evictRemotes(store, { maxGraphs: 0 })).toEqual([ex('b')]);
    expect([await store.count(), server.writes.length, (await store.verify()).ok]).toEqual([3, 0, true]);
    expect(await codeOf(remotes.c.pull())).toBe('CLOSED');
  });

  it('leave their quads behind on detaching, unless cleared', async () => {
    for (const clear of [false, true]) {
      const { store, remote } = await pulled(new DocumentServer(), numbered(2));
      await remote.detach({ clear });
      expect([await store.count(), await listRemotes(store)]).toEqual([clear ? 0 : 2, []]);
    }
  });

  it('refuse bad options, and stay as they were', async () => {
    const { store, server } = await connect(new DocumentServer());
    const url = 'http://server.example/other';
    const sparql = { url, protocol: 'sparql', graph: ex('other') };
    for (const options of [
      undefined,
      {},
      { url: 'http://user:password@server.example/' },
      { url, graph: GRAPH },
      { url, onConflict: 'mine' },
      { url, protocol: 'sparql' },
      { ...sparql, graph: blankNode() },
      { ...sparql, query: 'SELECT * { ?s ?p ?o }' },
      { ...sparql, query: 'CONSTRUCT WHERE { ?s ?p ?o }', remoteGraph: GRAPH },
    ]) {
      expect(await codeOf(attachRemote(store, options && { ...options, fetch: server.fetch }))).toBe(
        'INVALID_ARGUMENT',
      );
    }
    expect(await listRemotes(store)).toHaveLength(1);
  });
});
