import { literal, quad } from 'sixfold';
import { attachRemote } from 'sixfold/sync';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { errorCodeOf, ex, gate, openTestStore, times } from '../open-test-store.js';
import { connect, p, pulled, s, until, values } from './connect.js';
import { OxigraphStore, Rdf4jStore, UnionEndpoint, UnionStore } from './imitations.js';
import { answer, DocumentServer, Endpoint, GraphStore, parseTurtle, PREFIX } from './mock-servers.js';
import { expectSameGraph } from './same-graph.js';

const methodsOf = (server) => server.writes.map(({ method }) => method);

it('asks a server without ETags for its stored format before the pull, not between the pull and the PUT', async () => {
  const server = new DocumentServer({ hasEtags: false });
  server.intercept = ({ headers }, serve) => {
    const response = serve();
    response.headers.set('vary', 'Accept');
    if (headers.get('accept') === '*/*') server.add(`${PREFIX}:s :p "theirs".`, 'text/turtle');
    return response;
  };
  const { remote, graph, agreeOn } = await pulled(server, ':s :q "old".');
  await graph.insert(s, ex('r'), 'ours');
  await remote.sync();
  await agreeOn(':s :q "old"; :p "theirs"; :r "ours".');
});

describe("Oxigraph's Graph Store", () => {
  it('loses a triple that is removed while a POST is under way', async () => {
    const { server, remote, graph, agreeOn } = await pulled(new OxigraphStore(), ':s :p "old", "kept".');
    await graph.insert(s, p, 'new');
    server.onNextWrite((serve) => graph.remove(s, p, 'old').then(serve));
    await remote.sync();
    await remote.sync();
    await agreeOn(':s :p "kept", "new".');
  });

  it('gets the whole graph again if it is dropped just before a POST, even if the check fails', async () => {
    const { server, remote, graph, agreeOn } = await pulled(new OxigraphStore(), ':s :p "old".');
    await graph.insert(s, p, 'new');
    server.onNextWrite((serve) => (server.delete(), server.onNextRead(() => answer(503)), serve()));
    expect(await errorCodeOf(remote.sync())).toBe('NETWORK');
    await remote.sync();
    await agreeOn(':s :p "old", "new".');
  });
});

describe("RDF4J's Graph Store", () => {
  it('has deleted a graph that it shows as empty, and the data is kept', async () => {
    const { server, remote, has, agreeOn } = await pulled(new Rdf4jStore(), ':s :p "old".');
    server.delete();
    expect(await errorCodeOf(remote.sync())).toBe('NETWORK');
    expect(remote.status.state).toBe('deleted');
    await has(':s :p "old".');
    await remote.recreate();
    await agreeOn(':s :p "old".');
  });

  it('has a graph created, emptied and filled again', async () => {
    const { remote, graph, agreeOn } = await connect(new Rdf4jStore());
    for (const method of ['insert', 'remove', 'insert']) {
      await graph[method](s, p, 'only');
      await remote.sync();
      await agreeOn(method === 'insert' ? ':s :p "only".' : '');
    }
  });
});

it.each([
  ['a Graph Store', UnionStore],
  ['an endpoint', UnionEndpoint],
])('a removal from the union graph of %s is reported, and does not come back', async (_, Server) => {
  const server = new Server();
  server.addElsewhere(`${PREFIX} :s :p "elsewhere". :s a :Thing.`);
  const { remote, graph, has, pending } = await connect(server);
  await remote.pull();
  await graph.remove(s, p, 'elsewhere');
  await graph.insert(s, ex('q'), 'first');
  await expect(remote.sync()).rejects.toThrow(/<http:\/\/e\/p> of <http:\/\/e\/s>.*union of all its graphs/);
  const puts = methodsOf(server).filter((method) => method === 'PUT').length;
  await graph.insert(s, ex('q'), 'second');
  await expect(remote.sync()).rejects.toThrow(/union/);
  await has(':s a :Thing; :q "first", "second".');
  expect(await pending()).toEqual([[], ['elsewhere']]);
  expect(methodsOf(server).filter((method) => method === 'PUT')).toHaveLength(puts);
});

describe('a server that stores something else than a patch says', () => {
  it.each([true, false])('gets whole documents from then on (ETags: %s)', async (hasEtags) => {
    const server = new DocumentServer({ patch: 'application/sparql-update', hasEtags });
    const { write } = server;
    server.write = (method, type, body) =>
      write.call(
        server,
        method,
        type,
        method === 'PATCH' ? body.replace(/(INSERT.*)true/s, '$1false') : body,
      );
    const { remote, graph, agreeOn } = await pulled(server, ':s :p "old".');
    await graph.insert(s, ex('done'), true);
    expect((await remote.sync()).conflicts).toBe(0);
    await graph.insert(s, p, 'new');
    await remote.sync();
    await agreeOn(':s :p "old", "new"; :done true.');
    expect(methodsOf(server)).toEqual(['PATCH', 'PATCH', 'PUT', 'PUT']);
  });

  it("is told by its ETag from someone's edit just after the patch", async () => {
    const { server, remote, graph, agreeOn } = await pulled(
      new DocumentServer({ patch: 'text/n3' }),
      ':s :p "old".',
    );
    await graph.insert(s, ex('done'), true);
    server.onNextWrite((serve) => [serve(), server.set(':s :p "old"; :done false.')][0]);
    expect((await remote.sync()).conflicts).toBe(0);
    await agreeOn(':s :p "old"; :done false.');
  });
});

describe.each([
  ['400 to a document', () => new DocumentServer({ patch: 'text/n3' }), 400],
  ['409 to a document', () => new DocumentServer({ patch: 'text/n3' }), 409],
  ['413 to a Graph Store', () => new GraphStore(), 413],
  ['422 to an endpoint', () => new Endpoint(), 422],
])('an edit that gets %s', (_, create, status) => {
  async function withBadEdit() {
    const client = await pulled(create(), ':s :p "old"; :title "old".');
    client.server.intercept = ({ isWrite, body }, serve) =>
      isWrite && body.includes('secret') ? answer(status) : serve();
    await client.graph.insertAll(times(5, (at) => quad(s, p, literal(`${at}`))));
    await client.update('DELETE DATA { :s :title "old" }; INSERT DATA { :s :title "secret" }');
    return client;
  }
  const OTHERS = ':s :p "old", "0", "1", "2", "3", "4"';

  it('is set aside whole and reported, while the others go through', async () => {
    const { name, server, store, remote, pending } = await withBadEdit();
    const error = await remote.sync().catch((failure) => failure);
    expect(error).toMatchObject({
      code: 'NETWORK',
      status,
      message: expect.stringContaining('<http://e/title> of <http://e/s>'),
    });
    expect(error.message).not.toContain('secret');
    expect(await pending()).toEqual([['secret'], ['old']]);
    expect(remote.status).toMatchObject({ state: 'error', error, pending: 2, rejected: 2 });
    await store.close();

    const again = await connect(server, { name });
    expect(await again.remote.rejected()).toMatchObject([
      { added: [{ object: literal('secret') }], removed: [{ object: literal('old') }], error: { status } },
    ]);
    await again.update('DELETE DATA { :s :title "secret" }; INSERT DATA { :s :title "fine" }');
    expect(await again.remote.rejected()).toEqual([]);
    await again.remote.sync();
    await again.agreeOn(`${OTHERS}; :title "fine".`);
  });

  it('does not make later edits wait for its back-off', async () => {
    const { server, remote, graph, pending } = await withBadEdit();
    remote.start({ intervalMs: Infinity, delayMs: 0, retryMs: 200_000 });
    await until(() => expect(remote.status).toMatchObject({ state: 'error', rejected: 2 }));
    server.requests = [];
    await graph.insert(s, p, 'later');
    await until(async () => expect(await pending()).toEqual([['secret'], ['old']]));
    expect(server.writes).toHaveLength(1);
    await graph.removeMatching(s, ex('title'));
    await until(() => expect(remote.status).toMatchObject({ state: 'idle', pending: 0, error: undefined }));
  });

  it('is tried again, in case the server has changed its mind', async () => {
    const { server, remote, agreeOn } = await withBadEdit();
    remote.start({ intervalMs: Infinity, delayMs: 0, retryMs: 5 });
    await until(() => expect(remote.status.rejected).toBe(2));
    server.intercept = (_, serve) => serve();
    await until(() => expect(remote.status).toMatchObject({ state: 'idle', pending: 0 }));
    await agreeOn(`${OTHERS}; :title "secret".`);
  });
});

it.each([
  ['a document', () => new DocumentServer({ hasEtags: false })],
  ['an endpoint', () => new Endpoint()],
])(
  'new blank nodes whose every value %s rounds are reported, and not added again and again',
  async (_, create) => {
    const { server, remote, update, graph } = await pulled(create(), ':s a :Route.');
    const { serve } = server;
    server.serve = (request) =>
      serve.call(
        server,
        request.isWrite ? { ...request, body: request.body.replace(/(\d\.5)99/g, '$1') } : request,
      );
    await update('INSERT DATA { :s :p [ :lat 1.599; :long 2.599 ], [ :lat 3.599; :long 4.599 ] }');
    for (let round = 0; round < 2; round++) await expect(remote.sync()).rejects.toThrow('does not show them');
    expect(server.triples().filter(({ predicate }) => predicate.equals(p))).toHaveLength(2);
    expect(values(await graph.objects(null, ex('lat')).toArray())).toEqual(['1.599', '3.599']);
  },
);

it('a 404 discards nothing, even after a push that the server had accepted', async () => {
  const { server, remote, graph, agreeOn } = await connect(new DocumentServer({ hasEtags: false }));
  await graph.insert(s, p, 'only');
  server.onNextWrite((serve) => (server.onNextRead(() => answer(503)), serve()));
  expect(await errorCodeOf(remote.sync())).toBe('NETWORK');
  server.delete();
  await remote.sync();
  await agreeOn(':s :p "only".');
});

it('a patch that keeps getting 500 is replaced by the whole document', async () => {
  const { server, remote, graph, agreeOn } = await pulled(
    new DocumentServer({ patch: 'text/n3' }),
    ':s :p "old".',
  );
  server.intercept = ({ method }, serve) => (method === 'PATCH' ? answer(500) : serve());
  await graph.insert(s, p, 'new');
  await remote.sync();
  await agreeOn(':s :p "old", "new".');
  expect(methodsOf(server)).toEqual(['PATCH', 'PATCH', 'PUT']);
});

it('an edit that keeps getting 500 is set aside too', async () => {
  const { server, remote, graph, pending } = await pulled(new DocumentServer(), ':s :p "old".');
  server.intercept = ({ isWrite, body }, serve) => (isWrite && body.includes('bad') ? answer(500) : serve());
  for (const value of ['bad', 'good']) await graph.insert(s, p, value);
  for (let round = 0; round < 3; round++) await expect(remote.sync()).rejects.toMatchObject({ status: 500 });
  expect(await pending()).toEqual([['bad'], []]);
});

it.each([
  [500, ':s :p "old". :t :p "good".'],
  [400, ':s :p "old". :t :p "good". :u :q "good".'],
])('a new resource with an edit that gets %i is split only for a sure refusal', async (status, sent) => {
  const { server, remote, update } = await pulled(new DocumentServer(), ':s :p "old".');
  server.intercept = ({ isWrite, body }, serve) =>
    isWrite && body.includes('bad') ? answer(status) : serve();
  await update('INSERT DATA { :t :p "good". :u :p "bad"; :q "good" }');
  for (let round = 0; round < 3; round++) await expect(remote.sync()).rejects.toMatchObject({ status });
  expectSameGraph(server.triples(), parseTurtle(sent));
});

it('a server that refuses everything is not asked about each edit', async () => {
  const { server, remote, graph } = await pulled(new DocumentServer(), ':s :p "old".');
  server.intercept = ({ isWrite }, serve) => (isWrite ? answer(400) : serve());
  await graph.insertAll(times(500, (at) => quad(s, p, literal(`${at}`))));
  await expect(remote.sync()).rejects.toMatchObject({ status: 400 });
  expect(server.writes.length).toBeLessThan(60);
});

describe('an ETag that changes once a second', () => {
  /** Its clock moves only with the test's. */
  class CoarseServer extends DocumentServer {
    add(text, format) {
      super.add(text, format);
      this.second = Math.floor(Date.now() / 1000);
    }

    get validators() {
      const time = new Date(1000 * this.second).toUTCString();
      return { etag: `"${this.second.toString(36)}"`, 'last-modified': time };
    }
  }

  it('hides no write, and is relied on after that second', async () => {
    vi.useFakeTimers({ toFake: ['Date'] });
    onTestFinished(() => vi.useRealTimers());
    const { server, remote, graph, agreeOn } = await pulled(new CoarseServer(), ':s :p "first".');
    await graph.insert(s, p, 'mine');
    server.onNextRead((serve) => {
      const response = serve();
      server.set(':s :p "first". :t :p "second".');
      server.onNextRead((again) => (vi.setSystemTime(Date.now() + 1000), again()));
      return response;
    });
    await remote.sync();
    await agreeOn(':s :p "first", "mine". :t :p "second".');

    vi.setSystemTime(Date.now() + 1000);
    await remote.pull();
    await remote.pull();
    expect(server.requests.at(-1).headers.has('if-none-match')).toBe(true);
  });
});

describe('a redirect', () => {
  const from = (response, url, redirected = false) =>
    Object.defineProperties(response, { url: { value: url }, redirected: { value: redirected } });

  it.each([
    ['that fetch has followed by asking again', 'http://server.example/moved/doc', true],
    ['to another host', 'https://new.example/doc', true],
    [
      'is not a proxy that takes the URL',
      'https://proxy.example/?url=http%3A%2F%2Fserver.example%2Fdoc',
      false,
    ],
    ["is not a developer's proxy", 'http://localhost:5173/doc', false],
  ])('%s', async (_, url, isRedirect) => {
    const { server, remote, has } = await connect(new DocumentServer());
    const headers = { 'content-type': 'text/turtle' };
    server.onNextRead(() => from(new Response('<#me> <http://e/p> 1.', { headers }), url));
    await remote.pull();
    await has(`<${isRedirect ? url : server.options.url}#me> :p 1.`);
  });

  /** Turns a POST into a bare GET, as `fetch` does on a 301. */
  const moving =
    (server, to, status = 400) =>
    async (url, init) => {
      if (url.startsWith(to)) return server.fetch(url, init);
      const { search } = new URL(url);
      return from(
        search
          ? await server.fetch(to, { method: 'POST', body: search.slice(1) })
          : new Response('<form>', { status }),
        to + search,
        true,
      );
    };

  it.each([400, 200])('loses neither a query nor an update, where a bare GET gets %i', async (status) => {
    const server = new Endpoint({ cap: 2 });
    const { remote, update, agreeOn } = await pulled(server, ':s :p "old".', {
      fetch: moving(server, 'https://server.example/new', status),
    });
    await update('INSERT DATA { :s :q [ :r "once" ] }');
    await remote.sync();
    await agreeOn(':s :p "old"; :q [ :r "once" ].');
  });

  it('to a sign-in page is not followed for good', async () => {
    const server = new Endpoint();
    let isSignedIn = false;
    const fetch = async (url, init) => {
      if (url.endsWith('/login')) return ((isSignedIn = true), new Response('Welcome'));
      const isRedirected = !isSignedIn && String(init.body).startsWith('update=');
      return isRedirected
        ? from(new Response('Sign in'), 'http://server.example/login', true)
        : server.fetch(url, init);
    };
    const { remote, graph, agreeOn } = await pulled(server, ':s :p "old".', { fetch });
    await graph.insert(s, p, 'new');
    await remote.sync();
    await agreeOn(':s :p "old", "new".');
  });

  it('to another host is followed for a query, and named for an update', async () => {
    vi.spyOn(Math, 'random').mockReturnValue(0);
    onTestFinished(() => vi.restoreAllMocks());
    const server = new Endpoint();
    const fetch = vi.fn(moving(server, 'https://new.example/sparql'));
    const { remote, graph, has } = await pulled(server, ':s :p "old".', { fetch });
    await graph.insert(s, p, 'new');
    await expect(remote.sync()).rejects.toThrow('redirects to https://new.example/sparql');
    await has(':s :p "old", "new".');
    expect(fetch.mock.calls.filter(([url]) => url.includes('new.example'))).toEqual([]);
  });
});

describe('requests to one origin', () => {
  async function attachMany(count, options) {
    const store = await openTestStore();
    const attach = (at) => attachRemote(store, { url: `http://many.example/${at}`, ...options });
    return [store, await Promise.all(times(count, attach))];
  }

  it('are six at most, and time out by their own time alone', async () => {
    const waiting = [];
    let started = 0;
    const fetch = () => new Promise((resolve) => (started++, waiting.push(resolve)));
    const [store, remotes] = await attachMany(30, { fetch, timeoutMs: 60_000 });
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    onTestFinished(() => vi.useRealTimers());
    const pulls = Promise.all(remotes.map((remote) => remote.pull()));
    for (let batch = 1; batch <= 5; batch++) {
      while (started < 6 * batch) await new Promise(setImmediate);
      await store.count();
      expect(started).toBe(6 * batch);
      vi.advanceTimersByTime(20_000);
      for (const resolve of waiting.splice(0))
        resolve(new Response('<#s> <#p> 1.', { headers: { 'content-type': 'text/turtle' } }));
    }
    await pulls;
    expect(await store.count()).toBe(30);
  });

  it('leave their slots to others when their store closes', async () => {
    const fetch = vi.fn(() => gate().passed);
    const [store, remotes] = await attachMany(10, { fetch });
    const pulls = remotes.map((remote) => errorCodeOf(remote.pull()));
    await until(() => expect(fetch).toHaveBeenCalledTimes(6));
    await store.close();
    expect(new Set(await Promise.all(pulls))).toEqual(new Set(['CLOSED']));
    const [, others] = await attachMany(7, { fetch: async () => answer(404) });
    await Promise.all(others.map((remote) => remote.pull()));
  });
});

it('refuses RDF inside other XML, which a push would overwrite', async () => {
  const server = new DocumentServer();
  const namespaces = 'xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns:e="urn:"';
  const image = `<svg xmlns="urn:svg:" ${namespaces}><rdf:RDF><e:T rdf:about="urn:a"/></rdf:RDF></svg>`;
  server.intercept = () => new Response(image, { headers: { 'content-type': 'application/xml' } });
  const { remote, graph } = await connect(server);
  await graph.insert(s, p, 'ours');
  await expect(remote.sync()).rejects.toThrow(/inside other XML/);
  expect(server.writes).toEqual([]);
});
