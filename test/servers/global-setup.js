import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startSolid } from './start-solid.js';
import { startVirtuoso } from './start-virtuoso.js';

/** Starts both servers for the whole run. A server that cannot be installed or started fails it. */
export async function setup(project) {
  const folder = await mkdtemp(join(tmpdir(), 'sixfold-servers-'));
  const starts = await Promise.allSettled([startSolid(folder), startVirtuoso(folder)]);
  async function stop() {
    await Promise.all(starts.map(({ value }) => value?.stop()));
    await rm(folder, { recursive: true, force: true });
  }

  const failure = starts.find(({ status }) => status === 'rejected');
  if (failure) {
    await stop();
    throw failure.reason;
  }
  project.provide('solidUrl', starts[0].value.url);
  project.provide('virtuosoUrl', starts[1].value.url);
  return stop;
}
