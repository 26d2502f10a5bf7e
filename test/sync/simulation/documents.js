/** Three devices create, edit and remove the documents of one container, while requests and responses get lost. */
import { SixfoldError } from 'sixfold';
import { expect } from 'vitest';
import { Random } from '../../model/random.js';
import { ex, times } from '../../open-test-store.js';
import { connectPod, offline } from '../connect.js';
import { answer } from '../mock-servers.js';

const PATHS = ['a', 'b', 'x/c', 'x/y/d'];

export async function simulateDocuments(pod, seed, steps) {
  const random = new Random(seed);
  // The mock's container ends with its last document.
  pod.set('anchor', '');
  const clients = await Promise.all(times(3, () => connectPod(pod, { recursive: true })));
  /** The values that no device has removed, with their paths. */
  const expected = new Map();
  const valuesOf = async (client, path) => (await client.contents())[path]?.split(',') ?? [];

  async function removing(client, path, work) {
    const before = await valuesOf(client, path);
    await work();
    const after = await valuesOf(client, path);
    for (const value of before) if (!after.includes(value)) expected.delete(value);
  }

  async function step(at) {
    const [client, path, kind] = [random.pick(clients), random.pick(PATHS), random.below(100)];
    const { container, graph } = client;
    if (kind < 35) {
      await graph(path).insert(ex(`s${random.below(2)}`), ex(`p${at}`), `v${at}`);
      expected.set(`v${at}`, path);
    } else if (kind < 50) await removing(client, path, () => container.remove(path));
    else if (kind < 60) {
      const conflict = (await container.conflicts()).find(({ graph }) => graph.value.endsWith(`/${path}`));
      if (conflict)
        await removing(client, path, () => container.resolve(conflict, random.pick(['local', 'remote'])));
    } else {
      await container[random.pick(['sync', 'sync', 'push', 'pull'])]().catch((error) => {
        if (!(error instanceof SixfoldError) || error.code !== 'NETWORK') throw error;
      });
    }
  }

  pod.intercept = ({ method }, serve) => {
    if (!random.chance(method === 'GET' ? 8 : 35)) return serve();
    if (random.chance(60)) serve();
    return random.chance(70) ? offline() : answer(503);
  };
  for (let at = 0; at < steps; at++) await step(at);

  pod.intercept = (_, serve) => serve();
  for (const { container } of [...clients, ...clients, ...clients]) {
    await container.sync();
    for (const conflict of await container.conflicts()) await container.resolve(conflict, 'both');
    await container.sync();
  }
  const contents = await clients[0].contents();
  for (const [value, path] of expected)
    expect(contents[path]?.split(','), `${value} is lost.`).toContain(value);
  for (const client of clients) {
    expect(await client.contents()).toEqual(contents);
    expect(client.container.status).toMatchObject({ pending: 0, conflicts: 0 });
    expect((await client.store.verify()).problems).toEqual([]);
  }
}
