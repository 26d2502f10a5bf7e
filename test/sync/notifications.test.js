import { attachRemote } from 'sixfold/sync';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { Connection } from '../../src/sync/client/notifications/connection.js';
import { openTestStore } from '../open-test-store.js';
import { connectPod, p, s, until } from './connect.js';
import { POD, Pod } from './mock-pod.js';

const QUIET = { intervalMs: Infinity, delayMs: 0, retryMs: 1 };

afterEach(() => vi.unstubAllGlobals());

function podWith(offers) {
  const pod = new Pod({ offers, stamps: true });
  for (const path of ['a', 'b']) pod.set(path, ':s :p "old".');
  vi.stubGlobal('WebSocket', pod.WebSocket);
  return pod;
}

describe.each([
  ['channels', 3],
  ['updates-via', 1],
])('notifications by %s', (offers, sockets) => {
  async function started(options) {
    const pod = podWith(offers);
    const client = await connectPod(pod);
    client.container.start({ ...QUIET, ...options });
    await until(() => expect(client.container.status.syncedAt).toBeDefined());
    return {
      pod,
      ...client,
      shows: (expected) => until(async () => expect(await client.contents()).toEqual(expected)),
    };
  }

  it('bring changed, new and deleted documents, until stop', async () => {
    const { pod, container, shows } = await started();
    await until(() => expect(pod.sockets.size).toBe(sockets));
    pod.set('a', ':s :p "new".');
    await shows({ a: 'new', b: 'old' });
    pod.set('c', ':s :p "first".');
    await shows({ a: 'new', b: 'old', c: 'first' });
    pod.set('c', ':s :p "second".');
    pod.delete('b');
    await shows({ a: 'new', c: 'second' });
    container.stop();
    expect(pod.sockets.size).toBe(0);
  });

  it('bring what changed while the sockets were broken', async () => {
    const { pod, shows } = await started();
    await until(() => expect(pod.sockets.size).toBe(sockets));
    pod.WebSocket.isRefused = true;
    for (const socket of pod.sockets) socket.close();
    pod.set('a', ':s :p "new".');
    await until(() => expect(pod.WebSocket.made.length).toBeGreaterThan(2 * sockets));
    pod.WebSocket.isRefused = false;
    await shows({ a: 'new', b: 'old' });
  });

  it('can be turned off', async () => {
    const { pod, container } = await started({ notifications: false });
    await container.sync();
    expect([pod.WebSocket.made, pod.requests.filter(({ url }) => !url.startsWith(POD))]).toEqual([[], []]);
  });

  it('serve one document too, and end with the store', async () => {
    const pod = podWith(offers);
    const store = await openTestStore();
    const remote = await attachRemote(store, { url: `${POD}new`, fetch: pod.fetch });
    remote.start(QUIET);
    await until(() => expect(pod.sockets.size).toBe(1));
    pod.set('new', ':s :p "made".');
    await until(async () => expect(await store.count(s, p, 'made')).toBe(1));
    await store.close();
    await until(() => expect(pod.sockets.size).toBe(0));
  });
});

it('a socket is opened again after waits that double, also if the server drops it at once', async () => {
  const pod = podWith('updates-via');
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const connection = new Connection({
    locate: async () => ['ws://pod.example/all'],
    opened: () => [...pod.sockets][0].close(),
    retryMs: () => 1000,
  });
  await vi.advanceTimersByTimeAsync(3_600_000);
  connection.close();
  const { made } = pod.WebSocket;
  const shares = made.slice(1).map((time, at) => (time - made[at]) / Math.min(300_000, 1000 * 2 ** at));
  expect(shares.length).toBeGreaterThan(10);
  expect(shares.filter((share) => share < 0.49 || share > 1)).toEqual([]);
});
