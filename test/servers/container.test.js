import { randomUUID } from 'node:crypto';
import { literal, namedNode, quad } from 'sixfold';
import { attachContainer, attachRemote } from 'sixfold/sync';
import { beforeAll, describe, expect, inject, it, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { ex, openTestStore, showAll, times } from '../open-test-store.js';
import { solidResource } from './solid-resource.js';

const [s, p] = [ex('s'), ex('p')];
const QUIET = { intervalMs: Infinity, delayMs: 0 };

/** The sockets that are open. Node 20 has no WebSocket of its own. */
const sockets = new Set();
beforeAll(() => {
  class CountedSocket extends WebSocket {
    constructor(...args) {
      super(...args);
      this.on('open', () => sockets.add(this)).on('close', () => sockets.delete(this));
    }
  }
  vi.stubGlobal('WebSocket', CountedSocket);
});

async function openDevice(url) {
  const store = await openTestStore();
  const device = {
    store,
    isOnline: true,
    downloads: [],
    graph: (name) => store.graph(namedNode(url + name)),
  };
  async function send(to, init) {
    if (!device.isOnline) throw new TypeError('The device is offline.');
    const response = await fetch(to, init);
    if (!init.method && response.status === 200 && !to.endsWith('/')) device.downloads.push(to);
    return response;
  }
  device.container = await attachContainer(store, { url, fetch: send, recursive: true, timeoutMs: 120_000 });
  device.all = async () => showAll(await store.quadsMatching().toArray());
  onTestFinished(() => device.container.stop());
  return device;
}

/** What a live query of one graph's values shows last. */
function watch(graph) {
  const live = { values: undefined };
  onTestFinished(
    graph.objects(s, p).subscribe((terms) => (live.values = terms.map(({ value }) => value).sort())),
  );
  return live;
}

it('two stores edit 500 documents on the Community Solid Server offline, converge, and hear of changes', async () => {
  const url = `${inject('solidUrl')}${randomUUID()}/`;
  const [a, b] = [await openDevice(url), await openDevice(url)];
  const nameOf = (at) => `${at % 10 === 0 ? `year/${at % 3}/` : ''}note-${at}.ttl`;
  await a.store.insertAll(
    times(500, (at) => quad(s, p, literal(`first ${at}`), namedNode(url + nameOf(at)))),
  );
  expect((await a.container.sync()).pushed.added).toBe(500);
  expect((await b.container.sync()).pulled.added).toBe(500);

  for (const [name, device] of Object.entries({ a, b })) {
    device.isOnline = false;
    for (let at = 0; at < 40; at++)
      await device.graph(nameOf(at * (name === 'a' ? 2 : 3))).insert(s, ex(name), at);
    await device.graph(`new/${name}.ttl`).insert(s, p, name);
    await device.container.remove(nameOf(name === 'a' ? 400 : 401));
    await expect(device.container.sync()).rejects.toMatchObject({ code: 'NETWORK' });
    device.isOnline = true;
  }
  for (const device of [a, b, a]) expect((await device.container.sync()).conflicts).toBe(0);
  expect(await a.all()).toEqual(await b.all());
  expect(await a.store.count()).toBe(500 + 2 * 40);
  expect(await (await solidResource(undefined, url + nameOf(400))).exists()).toBe(false);

  for (const device of [a, b]) {
    device.downloads = [];
    await device.container.sync();
    expect(device.downloads).toEqual([]);
  }

  const [edited, created] = [watch(b.graph(nameOf(257))), watch(b.graph('year/1/late.ttl'))];
  b.container.start(QUIET);
  // The documents, and six containers.
  await expect.poll(() => sockets.size).toBe(506);
  await expect.poll(() => b.container.status.state).toBe('idle');
  a.container.start({ ...QUIET, notifications: false });
  await a.graph(nameOf(257)).insert(s, p, 'later');
  await expect.poll(() => edited.values).toEqual(['first 257', 'later']);
  await a.graph('year/1/late.ttl').insert(s, p, 'new');
  await expect.poll(() => created.values).toEqual(['new']);
  await a.container.remove(nameOf(257));
  await expect.poll(() => edited.values).toEqual([]);
  b.container.stop();
  await expect.poll(() => sockets.size).toBe(0);
}, 600_000);

describe.each([
  ['Community Solid Server 7.2', 'solidUrl'],
  ['Community Solid Server 7.1.7', 'olderSolidUrl'],
  ['Node Solid Server', 'nodeSolidUrl'],
])('%s', (_, server) => {
  it('has its documents travel both ways, past other files', async () => {
    const url = `${inject(server)}${randomUUID()}/`;
    const files = { 'photo.png': 'image/png', 'notes.txt': 'text/plain', 'page.html': 'text/html' };
    for (const [name, type] of Object.entries(files))
      await (await solidResource(undefined, url + name)).put('{}', type);
    const [a, b] = [await openDevice(url), await openDevice(url)];
    for (const name of ['one.ttl', 'deep/two.ttl', 'café@home.ttl']) await a.graph(name).insert(s, p, true);
    for (const device of [a, b, a]) await device.container.sync();
    expect([await a.store.count(), await b.store.count()]).toEqual([3, 3]);

    await b.graph('one.ttl').insert(s, p, 'edited');
    await a.container.remove('one.ttl');
    await a.container.remove('deep/two.ttl');
    await a.container.sync();
    await b.container.sync();
    const conflicts = await b.container.conflicts();
    expect(conflicts).toMatchObject([{ graph: namedNode(`${url}one.ttl`), deleted: 'remote' }]);
    await b.container.resolve(conflicts[0], 'local');
    for (const device of [b, a]) await device.container.sync();
    expect([await a.store.count(), await b.store.count(), await a.graph('one.ttl').count()]).toEqual([
      3, 3, 2,
    ]);
  });

  it('announces a change to a document, also after the socket has broken', async () => {
    const resource = await solidResource(':s :p "one".', `${inject(server)}${randomUUID()}.ttl`);
    const store = await openTestStore();
    const remote = await attachRemote(store, { url: resource.url });
    const live = watch(store.graph(remote.graph));
    remote.start({ ...QUIET, retryMs: 10 });
    await expect.poll(() => sockets.size).toBe(1);
    for (const value of ['two', 'three', 'four']) {
      if (value === 'three') [...sockets][0].terminate();
      await resource.put(`:s :p "${value}".`);
      await expect.poll(() => live.values).toEqual([value]);
    }
    remote.stop();
    await expect.poll(() => sockets.size).toBe(0);
  });
});
