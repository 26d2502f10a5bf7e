import { blankNode } from 'sixfold';
import { attachRemote, evictRemotes, listRemotes } from 'sixfold/sync';
import { describe, expect, it } from 'vitest';
import { errorCodeOf, ex, openTestStore } from '../open-test-store.js';
import { connect, numbered, p, PROTOCOLS, pulled, s } from './connect.js';
import { DocumentServer, Endpoint, GRAPH } from './mock-servers.js';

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
    expect(await errorCodeOf(remotes.c.pull())).toBe('CLOSED');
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
      { url, contexts: { 'http://e/context': 7 } },
      { ...sparql, updateUrl: '' },
      { ...sparql, graph: blankNode() },
      { ...sparql, query: 'SELECT * { ?s ?p ?o }' },
      { ...sparql, query: 'CONSTRUCT WHERE { ?s ?p ?o }', remoteGraph: GRAPH },
    ]) {
      expect(await errorCodeOf(attachRemote(store, options && { ...options, fetch: server.fetch }))).toBe(
        'INVALID_ARGUMENT',
      );
    }
    expect(await listRemotes(store)).toHaveLength(1);
  });
});
