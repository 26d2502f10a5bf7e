/* global sixfold, store, remote */
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import oxigraph from 'oxigraph';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocketServer } from 'ws';
import { useSite } from './use-site.js';

const site = useSite();
const TURTLE = { 'content-type': 'text/turtle' };

/**
 * A server on another origin. `respond(request)` gives `[status, headers, body]`, or a promise of that. Any origin may
 * read its answers, but a preflight passes only for the request headers in `allows`, and not at all without them.
 */
async function otherOrigin(respond, allows) {
  const requests = [];
  const server = createServer(async (incoming, outgoing) => {
    const { method, headers } = incoming;
    const request = {
      method,
      headers,
      url: new URL(incoming.url, 'http://127.0.0.1'),
      body: await text(incoming),
    };
    requests.push(request);
    const preflight = [
      204,
      { 'access-control-allow-methods': 'GET, POST, PUT', 'access-control-allow-headers': allows },
    ];
    const [status, own, body] = method !== 'OPTIONS' ? await respond(request) : allows ? preflight : [405];
    outgoing.writeHead(status, { 'access-control-allow-origin': '*', ...own }).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return { server, requests, url: `http://127.0.0.1:${server.address().port}/` };
}

/** `options` is the text of an object, and `/dist/sync.js` is imported in text, which the test runner leaves alone. */
const attach = (tab, options) =>
  tab.evaluate(
    `import('/dist/sync.js').then(async (sync) => void (window.remote = await sync.attachRemote(store, ${options})))`,
  );

function endpointOn(data, cap = Infinity) {
  return ({ body, url }) => {
    const form = new URLSearchParams(body || url.search);
    if (form.has('update')) return (data.update(form.get('update')), [204]);
    if (!form.has('query')) return [400];
    const type = 'application/sparql-results+json';
    const { head, results } = JSON.parse(data.query(form.get('query'), { results_format: type }));
    const answer = { head, results: { bindings: results.bindings.slice(0, cap) } };
    return [
      200,
      { 'content-type': type, ...(cap < Infinity && { 'x-sparql-maxrows': cap }) },
      JSON.stringify(answer),
    ];
  };
}

const openWithFetch = async (name) => {
  const tab = await site.openTab();
  await tab.evaluate(
    async (name) =>
      void (window.store = await sixfold.openStore(name, { fetch: (url, init) => fetch(url, init) })),
    name,
  );
  return tab;
};

describe('across origins', () => {
  it("a graph is created on Fuseki, whose preflight refuses If-None-Match, without overwriting another's", async () => {
    const data = new oxigraph.Store();
    const fuseki = await otherOrigin(({ method, body }) => {
      if (method === 'GET')
        return data.size > 0
          ? [200, TURTLE, data.dump({ format: 'text/turtle', from_graph_name: oxigraph.defaultGraph() })]
          : [404];
      data.load('<urn:s> <urn:p> "theirs".', { format: 'text/turtle' });
      if (method === 'PUT') data.update('CLEAR ALL');
      data.load(body, { format: 'text/turtle' });
      return [201];
    }, 'X-Requested-With, Content-Type, Accept, Origin, Last-Modified, Authorization');
    const tab = await site.openTabWithStore('fuseki');
    await attach(
      tab,
      `{ url: '${fuseki.url}data', protocol: 'graph-store', graph: sixfold.namedNode('urn:g') }`,
    );
    const count = await tab.evaluate(async () => {
      await store.graph(remote.graph).load('<urn:s> <urn:p> "mine".');
      await remote.sync();
      return [await store.count(), remote.status.pending];
    });
    expect([count, data.size]).toEqual([[2, 0], 2]);
  });

  it('LOAD and a pull work on a static host that refuses every preflight', async () => {
    const headers = { ...TURTLE, etag: '"1"', 'access-control-expose-headers': 'ETag' };
    const host = await otherOrigin(() => [200, headers, '<urn:s> <urn:p> 1.']);
    const tab = await openWithFetch('static');
    await tab.evaluate((url) => store.update(`LOAD <${url}>`), `${host.url}data.ttl`);
    expect(host.requests.map(({ method }) => method)).toEqual(['GET']);
    await attach(tab, `{ url: '${host.url}data.ttl' }`);
    expect(
      await tab.evaluate(() =>
        remote
          .pull()
          .then(() => remote.pull())
          .then(() => store.count()),
      ),
    ).toBe(2);
  });

  it('a 301 loses neither a query nor an update', async () => {
    const data = new oxigraph.Store();
    const endpoint = endpointOn(data);
    const { url } = await otherOrigin((request) =>
      request.url.pathname === '/old' ? [301, { location: '/new' }] : endpoint(request),
    );
    const tab = await openWithFetch('moved');
    await attach(tab, `{ url: '${url}old', protocol: 'sparql', graph: sixfold.namedNode('urn:g') }`);
    const rows = await tab.evaluate(async (url) => {
      await store.graph(remote.graph).load('<urn:s> <urn:p> [ <urn:q> 1 ].');
      await remote.sync();
      return (await store.select(`SELECT * { SERVICE <${url}old> { GRAPH ?g { ?s ?p ?o } } }`).toArray())
        .length;
    }, url);
    expect([rows, data.size]).toEqual([2, 2]);
  });

  it('SERVICE does not take a capped answer for a whole one, although the header that says so is hidden', async () => {
    const data = new oxigraph.Store();
    const { url } = await otherOrigin(endpointOn(data, 10));
    const tab = await openWithFetch('capped');
    const ask = (url) =>
      store
        .select(`SELECT * { SERVICE <${url}> { ?s ?p ?o } }`)
        .toArray()
        .then(
          ({ length }) => length,
          ({ message }) => message,
        );
    data.update('INSERT DATA { <urn:s> <urn:p> 0, 1, 2, 3, 4, 5, 6, 7, 8, 9 }');
    expect(await tab.evaluate(ask, url)).toBe(10);
    data.update('INSERT DATA { <urn:s> <urn:p> 10 }');
    expect(await tab.evaluate(ask, url)).toContain('cut it at 10 rows');
  });

  it('a 429 whose Retry-After is hidden still brings a pause', async () => {
    const { url } = await otherOrigin(() => [429, { 'retry-after': '60' }]);
    const tab = await site.openTabWithStore('limited');
    await attach(tab, `{ url: '${url}doc' }`);
    const startedAt = await tab.evaluate(() => (remote.start({ retryMs: 1 }), Date.now()));
    await expect
      .poll(() => tab.evaluate(() => remote.status.retryAt))
      .toBeGreaterThanOrEqual(startedAt + 10_000);
  });
});

it('all of many documents arrive from a slow HTTP/1.1 server, although together they take longer than the time-out', async () => {
  const slow = await otherOrigin(
    () => new Promise((resolve) => setTimeout(resolve, 250, [200, TURTLE, '<#s> <#p> 1.'])),
  );
  const tab = await site.openTabWithStore('slow');
  const count = await tab.evaluate(`import('/dist/sync.js').then(async ({ attachRemote }) => {
    const attach = (_, at) => attachRemote(store, { url: '${slow.url}' + at, timeoutMs: 3000 });
    const remotes = await Promise.all(Array.from({ length: 96 }, attach));
    await Promise.all(remotes.map((remote) => remote.pull()));
    return store.count();
  })`);
  expect(count).toBe(96);
});

it('one tab listens for notifications for all, and another takes over when it closes', async () => {
  let value = 'first';
  const pod = await otherOrigin(() => [
    200,
    {
      ...TURTLE,
      'updates-via': pod.url.replace('http', 'ws'),
      'access-control-expose-headers': 'Updates-Via',
    },
    `<urn:s> <urn:p> "${value}".`,
  ]);
  const sockets = new WebSocketServer({ server: pod.server });
  let connections = 0;
  sockets.on('connection', (socket) => {
    connections++;
    socket.on('message', (message) => socket.send(String(message).replace('sub', 'ack')));
  });
  const tabs = [];
  while (tabs.length < 2) {
    const tab = await site.openTabWithStore('notified');
    await attach(tab, `{ url: '${pod.url}doc' }`);
    await tab.evaluate(() => remote.start({ intervalMs: Infinity }));
    await expect.poll(() => tab.evaluate(() => remote.status.syncedAt)).toBeDefined();
    await expect.poll(() => sockets.clients.size).toBe(1);
    tabs.push(tab);
  }
  async function change(next) {
    value = next;
    for (const socket of sockets.clients) socket.send(`pub ${pod.url}doc`);
    await expect.poll(() => tabs[1].evaluate((text) => store.count(null, null, text), next)).toBe(1);
  }
  await change('second');
  expect(connections).toBe(1);
  await tabs[0].close();
  await change('third');
  await expect.poll(() => connections).toBe(2);
});
