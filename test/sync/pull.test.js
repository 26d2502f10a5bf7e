import { describe, expect, it } from 'vitest';
import { errorCodeOf, ex } from '../open-test-store.js';
import { connect, numbered, p, pulled, s, until, values } from './connect.js';
import { DocumentServer, Endpoint, GraphStore, PREFIX } from './mock-servers.js';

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

  it.each([
    ['that fetch has signed', 'http://server.example/doc?token=SECRET', false, 'http://server.example/doc'],
    ['that it was redirected to', 'http://files.example/1?signature=SECRET', true, 'http://files.example/1'],
  ])('takes no credential into the IRIs from a URL %s', async (_, url, redirected, base) => {
    const { server, remote, has } = await connect(new DocumentServer());
    const response = new Response('<#me> <http://e/p> <>.', { headers: { 'content-type': 'text/turtle' } });
    server.onNextRead(() =>
      Object.defineProperties(response, { url: { value: url }, redirected: { value: redirected } }),
    );
    await remote.pull();
    await has(`<${base}#me> :p <${base}>.`);
  });

  it("deletes nothing when a Graph Store's endpoint does not show the graph", async () => {
    const [server, endpoint] = [new GraphStore({ hasEtags: false }), new Endpoint({ cap: 4 })];
    endpoint.set(numbered(9));
    const { remote, has } = await pulled(server, numbered(4), {
      endpoint: endpoint.options.url,
      fetch: (url, init) => (url === endpoint.options.url ? endpoint : server).fetch(url, init),
    });
    await has(numbered(9));
    endpoint.clear();
    expect(await errorCodeOf(remote.pull())).toBe('NETWORK');
    await has(numbered(9));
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
    expect(await errorCodeOf(remote.push())).toBe('INVALID_ARGUMENT');
    expect(server.writes).toEqual([]);
    await has(':s :p "mine".');
  });
});
