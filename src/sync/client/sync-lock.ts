import { ignore } from '../../tasks/serial.js';

/** A frozen tab keeps its lock, so it is taken from one that holds it this long. Its work then counts for nothing. */
const STEAL_AFTER_MS = 120_000;

/** The last in line on this thread, by name. */
const lines = new Map<string, Promise<unknown>>();

export const lockNameOf = (id: string): string => `sixfold-sync:${id}`;

/** Runs `work` while no other tab syncs the same graph. Without Web Locks, that holds for this thread alone. */
export function withSyncLock<T>(name: string, work: () => Promise<T>): Promise<T> {
  const result = (lines.get(name) ?? Promise.resolve()).then(() => withLock(name, work));
  const done: Promise<unknown> = result
    .then(ignore, ignore)
    .then(() => lines.get(name) === done && lines.delete(name));
  lines.set(name, done);
  return result;
}

async function withLock<T>(name: string, work: () => Promise<T>): Promise<T> {
  const locks = globalThis.navigator?.locks;
  if (!locks) return work();
  // The work's own outcome counts, also if the lock is taken away from it.
  let result: Promise<T> | undefined;
  const start = (): Promise<unknown> => (result = work()).catch(ignore);
  await locks.request(name, { signal: AbortSignal.timeout(STEAL_AFTER_MS) }, start).catch(ignore);
  if (!result) await locks.request(name, { steal: true }, start).catch(ignore);
  return result ?? work();
}
