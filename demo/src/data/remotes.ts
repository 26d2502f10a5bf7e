import type { Term } from '@rdfjs/types';
import type { Store } from 'sixfold';
import { attachRemote, listRemotes, type Remote, type RemoteOptions } from 'sixfold/sync';
import { settleObvious } from '../notes/conflicts.js';
import { formatTerm } from '../terms/format-term.js';
import { reportFailure } from '../ui/notices.js';

const INTERVAL_MS = 15_000;
const KEY_PREFIX = 'sixfold-remote:';

const keyOf = (graph: Term): string => KEY_PREFIX + formatTerm(graph);

/** The store does not remember a pause. Other tabs learn of one, and of an attachment, through the `storage` event. */
const remember = (graph: Term, state: 'paused' | 'running'): void =>
  localStorage.setItem(keyOf(graph), state);
const isPaused = (graph: Term): boolean => localStorage.getItem(keyOf(graph)) === 'paused';

/** The attached graphs. They sync whichever view is open, and resume after a reload. */
export class Remotes {
  private readonly remotes = new Map<string, Remote>();
  private readonly readOnly = new WeakSet<Remote>();
  private readonly events = new EventTarget();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly store: Store) {
    addEventListener('storage', ({ key }) => {
      if (key?.startsWith(KEY_PREFIX)) this.refresh().catch(reportFailure);
    });
    // A restored backup brings its own attachments.
    store.onChange((change) => 'reset' in change && this.refresh().catch(reportFailure), reportFailure);
  }

  get all(): Remote[] {
    return [...this.remotes.values()];
  }

  of(graph: Term): Remote | undefined {
    return this.remotes.get(keyOf(graph));
  }

  isReadOnly(remote: Remote): boolean {
    return this.readOnly.has(remote);
  }

  /** Calls `listener` now, and whenever the list or a status changes. */
  watch(signal: AbortSignal, listener: () => void): void {
    this.events.addEventListener('change', listener, { signal });
    listener();
  }

  attach(options: RemoteOptions & { graph: Term }): Promise<void> {
    return this.enqueue(async () => {
      // Attaching again would replace the stored options.
      if (this.of(options.graph)) throw new Error('That graph is attached already.');
      if (!/^https?:/.test(options.url)) throw new Error('The URL must start with http:// or https://.');
      this.setPaused(await this.adopt(options), false);
    });
  }

  detach(remote: Remote): Promise<void> {
    return this.enqueue(async () => {
      await remote.detach();
      this.remotes.delete(keyOf(remote.graph));
      localStorage.removeItem(keyOf(remote.graph));
    });
  }

  setPaused(remote: Remote, paused: boolean): void {
    remember(remote.graph, paused ? 'paused' : 'running');
    this.applyPause(remote);
  }

  /** Takes over the attachments that the store has. */
  refresh(): Promise<void> {
    return this.enqueue(async () => {
      const stored = await listRemotes(this.store);
      for (const [key, remote] of this.remotes) {
        const isKept = stored.some(({ graph, url }) => graph.equals(remote.graph) && url === remote.url);
        if (isKept && remote.status.state !== 'detached') continue;
        remote.stop();
        this.remotes.delete(key);
      }
      for (const { graph, options } of stored) this.applyPause(this.of(graph) ?? (await this.adopt(options)));
    });
  }

  private applyPause(remote: Remote): void {
    if (isPaused(remote.graph)) remote.stop();
    else if (!remote.status.running) remote.start({ intervalMs: INTERVAL_MS });
  }

  private async adopt(options: RemoteOptions): Promise<Remote> {
    const onConflict = options.graph?.termType === 'DefaultGraph' ? settleObvious : undefined;
    const remote = await attachRemote(this.store, { ...options, onConflict });
    if (options.readOnly) this.readOnly.add(remote);
    this.remotes.set(keyOf(remote.graph), remote);
    remote.onStatus(this.announce);
    return remote;
  }

  private readonly announce = (): void => void this.events.dispatchEvent(new Event('change'));

  /** A refresh that overlapped a detach would attach the graph again. */
  private enqueue(work: () => Promise<void>): Promise<void> {
    const done = this.queue.then(work).finally(this.announce);
    this.queue = done.catch(() => {});
    return done;
  }
}
