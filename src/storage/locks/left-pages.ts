/**
 * Workaround: WebKit puts a page in the back/forward cache with its worker's locks, where others evict it. The next
 * page would wait for the write lock until the heartbeat has been missed. So there an engine holds a lock that names
 * it, and its page a second one until it is left. Remove when the oldest supported Safari frees such a worker's locks.
 */
import { isWebKit } from '../../tasks/browsers.js';
import { ignore } from '../../tasks/serial.js';

const PREFIX = 'sixfold-open:';

/** Returns the function that undoes this. */
export function markPresent(connection: string, side: 'engine' | 'page'): () => void {
  let release = ignore;
  const released = new Promise<void>((resolve) => (release = resolve));
  if (isWebKit()) navigator.locks?.request(`${PREFIX}${connection}:${side}`, () => released).catch(ignore);
  return release;
}

/** Whether the engine of a page that was left is still there. With `lockName`, only if it holds that lock. */
export async function hasLeftEngine(lockName?: string): Promise<boolean> {
  const { held = [], pending = [] } = await navigator.locks.query();
  const holder = held.find(({ name }) => name === lockName);
  // Chromium does not list the locks of a cached page.
  if (!holder && pending.some(({ name }) => name === lockName)) return true;
  const marks = held.filter(({ name }) => name!.startsWith(PREFIX));
  return marks.some(
    ({ name, clientId }) =>
      (!lockName || clientId === holder?.clientId) &&
      !marks.some((page) => page.name === name!.replace(/engine$/, 'page')),
  );
}
