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
  /** How many of the pending edits the server will not take. Absent if there are none. */
  readonly rejected?: number;
  /** Why the last try failed. */
  readonly error?: unknown;
  /** When this tab's last try succeeded, and when the next after a failure is due, as `Date.now()` counts. */
  readonly syncedAt?: number;
  readonly retryAt?: number;
}
