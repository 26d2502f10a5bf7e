import type { App } from '../app.js';
import { watchCommits } from '../data/watch.js';
import { byId } from '../ui/dom.js';
import { counted } from '../ui/quantities.js';

/** Keeps the frame's size of the store, offline mark and number of conflicts up to date. */
export function showSummary({ store, remotes }: App): void {
  const { signal } = new AbortController();
  watchCommits(store, signal, async () => {
    byId('summary').textContent = counted(await store.count(), 'quad');
  });

  const showConnection = (): void => void (byId('offline').hidden = navigator.onLine);
  addEventListener('online', showConnection);
  addEventListener('offline', showConnection);
  showConnection();

  remotes.watch(signal, () => {
    const conflicts = remotes.all.reduce((sum, { status }) => sum + status.conflicts, 0);
    const mark = byId('conflicts');
    mark.hidden = conflicts === 0;
    mark.textContent = counted(conflicts, 'conflict');
  });
}
