import type { Term } from '@rdfjs/types';
import type { Store } from 'sixfold';
import { attachRemote, listRemotes, type Remote, type RemoteOptions } from 'sixfold/sync';
import { formatTerm } from '../terms/format-term.js';
import { reportFailure } from '../ui/notices.js';

const INTERVAL_MS = 15_000;
const KEY_PREFIX = 'sixfold-remote:';

/** What the store does not remember of an attachment. Other tabs learn of a change through the `storage` event. */
interface Preferences {
  paused?: boolean;
  readOnly?: boolean;
}

const keyOf = (graph: Term): string => KEY_PREFIX + formatTerm(graph);
const preferencesOf = (graph: Term): Preferences => JSON.parse(localStorage.getItem(keyOf(graph)) ?? '{}');
const remember = (graph: Term, preferences: Preferences): void =>
  localStorage.setItem(keyOf(graph), JSON.stringify(preferences));

/** The attached graphs. They sync whichever view is open, and resume after a reload. */
export class Remotes {
  private readonly remotes = new Map<string, Remote>();
  private readonly events = new EventTarget();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly store: Store) {
    addEventListener('storage', ({ key }) => {
      if (key?.startsWith(KEY_PREFIX)) this.refresh().catch(reportFailure);
    });
  }

  get all(): Remote[] {
    return [...this.remotes.values()];
  }

  of(graph: Term): Remote | undefined {
    return this.remotes.get(keyOf(graph));
  }

  isReadOnly(remote: Remote): boolean {
    return preferencesOf(remote.graph).readOnly ?? false;
  }

  /** Calls `listener` now, and whenever the list or a status changes. */
  watch(signal: AbortSignal, listener: () => void): void {
    this.events.addEventListener('change', listener, { signal });
    listener();
  }

  attach(options: RemoteOptions): Promise<void> {
    return this.inTurn(async () => {
      const remote = await attachRemote(this.store, options);
      if (this.of(remote.graph)) throw new Error('That graph is attached already.');
      remember(remote.graph, { readOnly: options.readOnly });
      this.adopt(remote).start({ intervalMs: INTERVAL_MS });
    });
  }

  detach(remote: Remote): Promise<void> {
    return this.inTurn(async () => {
      await remote.detach();
      this.remotes.delete(keyOf(remote.graph));
      localStorage.removeItem(keyOf(remote.graph));
    });
  }

  setPaused(remote: Remote, paused: boolean): void {
    remember(remote.graph, { ...preferencesOf(remote.graph), paused });
    this.applyPause(remote);
  }

  /** Takes over the attachments that the store has. */
  refresh(): Promise<void> {
    return this.inTurn(async () => {
      const stored = await listRemotes(this.store);
      for (const [key, remote] of this.remotes) {
        const isKept = stored.some(({ graph, url }) => graph.equals(remote.graph) && url === remote.url);
        if (isKept && remote.status.state !== 'detached') continue;
        remote.stop();
        this.remotes.delete(key);
      }
      for (const { graph, options } of stored) {
        const { readOnly } = preferencesOf(graph);
        this.applyPause(
          this.of(graph) ?? this.adopt(await attachRemote(this.store, { ...options, readOnly })),
        );
      }
    });
  }

  private applyPause(remote: Remote): void {
    if (preferencesOf(remote.graph).paused) remote.stop();
    else if (!remote.status.running) remote.start({ intervalMs: INTERVAL_MS });
  }

  private adopt(remote: Remote): Remote {
    this.remotes.set(keyOf(remote.graph), remote);
    remote.onStatus(this.announce);
    return remote;
  }

  private readonly announce = (): void => void this.events.dispatchEvent(new Event('change'));

  /** A refresh that overlapped a detach would attach the graph again. */
  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work).finally(this.announce);
    this.queue = done.catch(() => {});
    return done;
  }
}
