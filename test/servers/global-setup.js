import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startNodeSolid } from './start-node-solid.js';
import { startSolid } from './start-solid.js';
import { startVirtuoso } from './start-virtuoso.js';

/** Starts the servers for the whole run. A server that cannot be installed or started fails it. */
export async function setup(project) {
  const folder = await mkdtemp(join(tmpdir(), 'sixfold-servers-'));
  const servers = {
    solidUrl: startSolid(folder, '7.2'),
    olderSolidUrl: startSolid(folder, '7.1.7'),
    nodeSolidUrl: startNodeSolid(folder),
    virtuosoUrl: startVirtuoso(folder),
  };
  const starts = await Promise.allSettled(Object.values(servers));
  async function stop() {
    await Promise.all(starts.map(({ value }) => value?.stop()));
    await rm(folder, { recursive: true, force: true });
  }

  const failure = starts.find(({ status }) => status === 'rejected');
  if (failure) {
    await stop();
    throw failure.reason;
  }
  Object.keys(servers).forEach((name, at) => project.provide(name, starts[at].value.url));
  return stop;
}
