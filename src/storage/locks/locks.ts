import type { Task } from '../../tasks/task.js';

export interface Hold {
  /** True once another tab has taken the lock away. */
  readonly lost: boolean;
  /** Never rejects. */
  release(): Promise<void>;
}

/** How the connections to one store write one at a time, and keep checkpoints from being swept. */
export interface Locks {
  /** Waits in line for the write lock. A holder that has gone silent loses it. */
  lockForWriting(task: Task): Promise<Hold>;
  someoneWrites(): Promise<boolean>;
  /** Keeps the pages of this checkpoint and of all later ones. */
  pin(generation: number): Promise<Hold>;
  /** Infinity if nothing is pinned. */
  oldestPin(): Promise<number>;
}
