/** How syncing is going in this tab. */
export interface RemoteStatus {
  /**
   * `error`: the last try failed. `unauthorized`: it failed with 401 or 403. `deleted`: the server no longer has the
   * resource. The last two end automatic syncing.
   */
  readonly state: 'idle' | 'syncing' | 'error' | 'unauthorized' | 'deleted' | 'detached';
  /** Whether `start` is in effect. */
  readonly running: boolean;
  /** The number of pending edits. It follows each commit while syncing is running or the status has a listener. */
  readonly pending: number;
  /** The number of conflicts, which is kept up to date likewise. */
  readonly conflicts: number;
  /** How many of the pending edits the server will not take. Absent if there are none. */
  readonly rejected?: number;
  /** Why the last try failed. */
  readonly error?: unknown;
  /** When this tab last succeeded, as `Date.now()` counts. */
  readonly syncedAt?: number;
  /** When it will try again after a failure, as `Date.now()` counts. */
  readonly retryAt?: number;
}
