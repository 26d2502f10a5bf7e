import { checkCallback } from '../../client/reporting.js';

export interface RemoteStatus {
  /**
   * `error`: the last try failed. `unauthorized`: it failed with 401 or 403. `deleted`: the server no longer has the
   * resource. The last two end automatic syncing.
   */
  readonly state: 'idle' | 'syncing' | 'error' | 'unauthorized' | 'deleted' | 'detached';
  /** Whether `start` is in effect. */
  readonly running: boolean;
  /** The numbers of pending edits and of conflicts. They follow each commit while it runs or has a listener. */
  readonly pending: number;
  readonly conflicts: number;
  /** Why the last try failed. */
  readonly error?: unknown;
  /** When this tab's last try succeeded, and when the next after a failure is due, as `Date.now()` counts. */
  readonly syncedAt?: number;
  readonly retryAt?: number;
}

/** A status that is a new object exactly when something in it has changed. */
export class StatusCell {
  private readonly listeners = new Set<{ listener: (status: RemoteStatus) => void }>();

  constructor(public value: RemoteStatus) {}

  get hasListeners(): boolean {
    return this.listeners.size > 0;
  }

  listen(listener: (status: RemoteStatus) => void): () => void {
    checkCallback('onStatus', listener);
    const entry = { listener };
    this.listeners.add(entry);
    return () => this.listeners.delete(entry);
  }

  update(changes: Partial<RemoteStatus>): void {
    if (Object.entries(changes).every(([name, value]) => this.value[name as keyof RemoteStatus] === value))
      return;
    this.value = { ...this.value, ...changes };
    for (const { listener } of [...this.listeners]) {
      try {
        listener(this.value);
      } catch (error) {
        // Reported as an uncaught error is, so that it stops neither the syncing nor other listeners.
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }
}
