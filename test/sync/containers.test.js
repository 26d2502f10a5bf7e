import { namedNode } from 'sixfold';
import { attachContainer, evictRemotes, listRemotes } from 'sixfold/sync';
import { describe, expect, it } from 'vitest';
import { errorCodeOf, ex, openTestStore, times } from '../open-test-store.js';
import { connectPod, offline, p, s, until } from './connect.js';
import { POD, Pod } from './mock-pod.js';
import { answer } from './mock-servers.js';

/** A pod whose documents each have their own path as their one value, and a store that has pulled them. */
async function pulled(paths, { stamps, ...options } = {}) {
  const pod = new Pod({ stamps });
  for (const path of paths) pod.set(path, `:s :p "${path}".`);
  const client = await connectPod(pod, { recursive: true, ...options });
  await client.container.pull();
  pod.requests = [];
  return { pod, ...client };
}

describe('a container', () => {
  it('gets new, changed and deleted documents from the server, nested ones too', async () => {
    const { pod, container, store, contents } = await pulled(['a', 'b', 'x/c', 'x/y/d']);
    pod.set('a', ':s :p "new".');
    pod.set('z/e', ':s :p "e".');
    for (const path of ['b', 'x/y/d']) pod.delete(path);
    expect((await container.pull()).pulled).toEqual({ added: 2, removed: 3 });
    expect(await contents()).toEqual({ a: 'new', 'x/c': 'x/c', 'z/e': 'e' });
    expect((await listRemotes(store)).map((info) => info.container)).toEqual([POD, POD, POD]);
    expect(await evictRemotes(store, { maxGraphs: 0 })).toEqual([]);
    expect((await store.verify()).problems).toEqual([]);
  });

  it('sends new, changed and removed documents, after a restart too', async () => {
    const { pod, name, store, container, graph } = await pulled(['a', 'b', 'c']);
    await graph('a').insert(s, p, 'more');
    await graph('x/new').insert(s, p, 'new');
    await graph('never').insert(s, p, 'sent');
    await graph('c').removeMatching();
    expect(
      await Promise.all(['b', namedNode(`${POD}never`), 'unknown'].map((url) => container.remove(url))),
    ).toEqual([true, true, false]);
    for (const other of [`${POD}a#it`, `${POD}x/`, `${POD}../outside`])
      await store.insert(s, p, 'stays', namedNode(other));
    expect(pod.requests).toEqual([]);
    await store.close();

    const again = await connectPod(pod, { name });
    expect(again.container.status.pending).toBe(5);
    await again.container.push();
    expect(again.container.status.pending).toBe(0);
    expect(pod.paths).toEqual(['a', 'c', 'x/new']);
    const other = await connectPod(pod, { recursive: true });
    await other.container.pull();
    expect(await other.contents()).toEqual({ a: 'a,more', 'x/new': 'new' });
  });

  it('creates and deletes one document at a time, and edits several at once', async () => {
    const pod = new Pod();
    const { container, graph } = await connectPod(pod);
    const other = await openTestStore();
    const paths = times(12, (at) => `${at}.ttl`);
    async function mostWritesAtOnce(change) {
      let [underWay, most] = [0, 0];
      pod.intercept = async ({ method }, serve) => {
        if (method === 'GET') return serve();
        most = Math.max(most, ++underWay);
        // Each of these commits gives the other documents' rounds a chance to reach their own writes.
        for (let at = 0; at < 20 && most < 2; at++) await other.insert(s, p, crypto.randomUUID());
        underWay--;
        return serve();
      };
      for (const path of paths) await change(path);
      await container.sync();
      return most;
    }

    expect(await mostWritesAtOnce((path) => graph(path).insert(s, p, 'new'))).toBe(1);
    expect(pod.paths).toHaveLength(12);
    expect(await mostWritesAtOnce((path) => graph(path).insert(s, p, 'edited'))).toBeGreaterThan(1);
    expect(await mostWritesAtOnce((path) => container.remove(path))).toBe(1);
    expect(pod.paths).toEqual([]);
  });

  it('is made by the first push', async () => {
    const { pod, container, graph } = await pulled([]);
    await graph('a').insert(s, p, 'first');
    container.start({ delayMs: 0 });
    await graph('b').insert(s, p, 'second');
    await until(() => expect(pod.paths).toEqual(['a', 'b']));
  });

  it('leaves out nested documents unless it is recursive, or the app has written them', async () => {
    const { pod, container, graph, contents } = await pulled(['a', 'x/b'], { recursive: undefined });
    await graph('x/mine').insert(s, p, 'mine');
    await container.sync();
    expect(await contents()).toEqual({ a: 'a', 'x/mine': 'mine' });
    pod.delete('x/mine');
    await container.sync();
    expect(await contents()).toEqual({ a: 'a' });
  });

  it('passes over other files and those that it may not read, and overwrites none', async () => {
    const { pod, store, container, graph, contents } = await pulled(['a']);
    for (const type of ['image/png', 'application/json', 'text/html'])
      pod.files.set(POD + type.split('/')[1], type);
    for (const path of ['private', 'closed/b']) pod.set(path, ':s :p 1.');
    pod.intercept = ({ url }, serve) => (/private|closed/.test(url) ? answer(403) : serve());
    await container.sync();
    await container.sync();
    expect([await contents(), (await listRemotes(store)).length]).toEqual([{ a: 'a' }, 1]);
    expect(pod.requests.filter(({ url }) => url.endsWith('png'))).toHaveLength(1);

    await graph('png').insert(s, p, 'mine');
    await expect(container.sync()).rejects.toThrow('not an RDF document');
    expect(pod.requests.filter(({ method }) => method !== 'GET')).toEqual([]);
  });

  it('asks for no member that its listing claims from elsewhere', async () => {
    const { pod, container } = await pulled([]);
    const claims = ['http://other.example/a', '../b', 'x/deep', 'c?query', '']
      .map((url) => `<${url}>`)
      .join();
    pod.intercept = () =>
      new Response(`<> <http://www.w3.org/ns/ldp#contains> ${claims}.`, {
        headers: { 'content-type': 'text/turtle' },
      });
    await container.pull();
    expect(pod.requests.map(({ url }) => url)).toEqual([POD]);
  });

  it.each([
    [false, [200, 304, 304]],
    [true, [200]],
  ])('downloads no unchanged document (times in the listing: %s)', async (stamps, statuses) => {
    const { pod, store, container, contents } = await pulled(['a', 'b'], { stamps });
    const { revision } = await store.stats();
    await container.sync();
    expect([pod.requests.map(({ status }) => status), (await store.stats()).revision]).toEqual([
      statuses,
      revision,
    ]);
    pod.set('b', ':s :p "new".');
    await container.sync();
    expect(await contents()).toEqual({ a: 'a', b: 'new' });
  });

  it('syncs the other documents past a broken one, and names it', async () => {
    const { pod, container, graph, contents } = await pulled(['a', 'b', 'c']);
    const broken = () => new Response('<s> <p>', { headers: { 'content-type': 'text/turtle' } });
    pod.intercept = ({ url }, serve) => (url.endsWith('/a') ? broken() : serve());
    pod.set('c', ':s :p "new".');
    container.start({ intervalMs: Infinity, delayMs: 0, retryMs: 200_000 });
    await until(() =>
      expect(container.status.error).toMatchObject({
        code: 'SYNTAX',
        message: expect.stringContaining(`${POD}a`),
      }),
    );
    await graph('b').insert(s, p, 'more');
    await until(() => expect(pod.document('b').triples()).toHaveLength(2));
    await until(() => expect(container.status).toMatchObject({ state: 'error', pending: 0 }));
    expect(await contents()).toEqual({ a: 'a', b: 'b,more', c: 'new' });
  });

  it("backs off from a document whose push fails, while another's edits go at once", async () => {
    const { pod, container, graph } = await pulled(['a', 'b']);
    pod.intercept = ({ url, method }, serve) =>
      url.endsWith('/a') && method !== 'GET' ? answer(403) : serve();
    await graph('a').insert(s, p, 'refused');
    container.start({ intervalMs: Infinity, delayMs: 0, retryMs: 200_000 });
    for (let count = 2; count < 6; count++) {
      await graph('b').insert(s, p, count);
      await until(() => expect(pod.document('b').triples()).toHaveLength(count));
    }
    expect(pod.requests.filter(({ status }) => status === 403)).toHaveLength(1);
    expect(container.status).toMatchObject({ running: true, error: { status: 403 } });
    pod.intercept = (_, serve) => serve();
    await container.sync();
    expect(container.status).toMatchObject({ state: 'idle', pending: 0 });
  });

  it('gives up early on a server that has gone out of reach', async () => {
    const { pod, container } = await pulled(times(40, String));
    pod.intercept = ({ url }, serve) => (url === POD ? serve() : offline());
    expect(await errorCodeOf(container.pull())).toBe('NETWORK');
    expect(pod.requests.length).toBeLessThan(15);
  });

  it('discards nothing for a 404 alone, or for a listing alone', async () => {
    const { pod, container, contents } = await pulled(['a', 'b']);
    const emptyListing = () => new Response('', { headers: { 'content-type': 'text/turtle' } });
    for (const intercept of [
      ({ url }, serve) => (url === POD ? serve() : answer(404)),
      ({ url }, serve) => (url === POD ? emptyListing() : serve()),
    ]) {
      pod.intercept = intercept;
      await container.sync();
      expect(await contents()).toEqual({ a: 'a', b: 'b' });
    }
    pod.intercept = () => answer(404);
    await expect(container.sync()).rejects.toMatchObject({ status: 404 });
    expect([container.status.state, await contents()]).toEqual(['deleted', { a: 'a', b: 'b' }]);
  });

  it('lists and resolves the conflicts inside its documents', async () => {
    const { pod, container, graph, contents } = await pulled(['a', 'b']);
    for (const path of ['a', 'b']) {
      await graph(path).insert(s, p, 'mine');
      pod.set(path, ':s :p "theirs".');
    }
    expect((await container.sync()).conflicts).toBe(2);
    const conflict = (await container.conflicts()).find(({ graph }) => graph.value === `${POD}b`);
    await container.resolve(conflict, 'remote');
    expect([await contents(), container.status.conflicts]).toEqual([{ a: 'mine,theirs', b: 'theirs' }, 1]);
  });

  it('leaves its documents behind on detaching, unless cleared', async () => {
    for (const clear of [false, true]) {
      const { store, container, graph } = await pulled(['a']);
      await graph('new').insert(s, p, 'new');
      await container.detach({ clear });
      expect([await store.count(), await listRemotes(store), container.status.state]).toEqual([
        clear ? 0 : 2,
        [],
        'detached',
      ]);
      expect(await errorCodeOf(container.sync())).toBe('CLOSED');
    }
  });

  it('refuses bad arguments', async () => {
    const store = await openTestStore();
    for (const options of [
      undefined,
      {},
      { url: `${POD}a.ttl` },
      { url: `${POD}?a=/` },
      { url: POD, graph: ex('g') },
      { url: POD, recursive: 1 },
    ])
      expect(await errorCodeOf(attachContainer(store, options))).toBe('INVALID_ARGUMENT');
    const container = await attachContainer(store, { url: POD });
    for (const url of [undefined, '', 'x/', '../a', 'a#it', 'http://other.example/a'])
      expect(await errorCodeOf(container.remove(url))).toBe('INVALID_ARGUMENT');
  });
});

describe.each(['remote', 'local'])(
  'a document that is deleted on the %s side and edited on the other',
  (deleted) => {
    const KEPT = { a: 'edit,one,two', other: 'other' };
    const keeping = deleted === 'local' ? 'remote' : 'local';

    async function clash(options) {
      const client = await pulled(['other'], options);
      const { pod, container, graph } = client;
      pod.set('a', ':s :p "one". :t :p "two".');
      await container.pull();
      if (deleted === 'remote') {
        pod.delete('a');
        await graph('a').insert(s, p, 'edit');
      } else {
        await container.remove('a');
        // Between the pull and the DELETE.
        const edits = [':s :p "one", "edit". :t :p "two".'];
        pod.intercept = ({ method }, serve) => {
          if (method === 'DELETE' && edits.length > 0) pod.set('a', edits.pop());
          return serve();
        };
      }
      expect((await container.sync()).conflicts).toBe(1);
      return client;
    }

    it.each([deleted, keeping, 'both'])(
      'is kept whole and reported, until it is resolved with %s',
      async (resolution) => {
        const { pod, container, contents } = await clash();
        expect((await container.sync()).conflicts).toBe(0);
        expect([await contents(), container.status.conflicts]).toEqual([KEPT, 1]);
        expect(pod.document('a').exists).toBe(deleted === 'local');
        const conflicts = await container.conflicts();
        expect(conflicts).toMatchObject([
          { graph: namedNode(`${POD}a`), subject: namedNode(`${POD}a`), deleted },
        ]);

        await container.resolve(conflicts[0], resolution);
        await container.resolve(conflicts[0], resolution === deleted ? keeping : deleted);
        await container.sync();
        expect(await contents()).toEqual(resolution === deleted ? { other: 'other' } : KEPT);
        expect([pod.paths.includes('a'), pod.document('a').triples().length]).toEqual(
          resolution === deleted ? [false, 0] : [true, 3],
        );
        expect(container.status).toMatchObject({ pending: 0, conflicts: 0 });
      },
    );

    it.each([deleted, keeping])('is decided at once by the rule %s', async (rule) => {
      const { pod, container } = await clash({
        onConflict: ({ graph }) => (graph.value === `${POD}a` ? rule : 'both'),
      });
      expect(pod.paths).toEqual(rule === deleted ? ['other'] : ['a', 'other']);
      expect(container.status).toMatchObject({ pending: 0, conflicts: 0 });
    });
  },
);

describe('removing a document', () => {
  it('ends well if the response is lost', async () => {
    const { pod, store, container } = await pulled(['a', 'b']);
    await container.remove('a');
    pod.intercept = ({ method }, serve) => (method === 'DELETE' ? (serve(), offline()) : serve());
    expect(await errorCodeOf(container.push())).toBe('NETWORK');
    await container.push();
    expect([pod.paths, (await listRemotes(store)).length, await container.conflicts()]).toEqual([
      ['b'],
      1,
      [],
    ]);
  });

  it.each(['before', 'during'])('gives way to a write to its graph %s the request', async (when) => {
    const { pod, container, graph, contents } = await pulled(['a', 'b']);
    await container.remove('a');
    const write = () => graph('a').insert(s, p, 'again');
    if (when === 'before') await write();
    else pod.intercept = ({ method }, serve) => (method === 'DELETE' ? write().then(serve) : serve());
    await container.sync();
    expect([await contents(), pod.document('a').triples().length]).toEqual([{ a: 'again', b: 'b' }, 1]);
  });
});
