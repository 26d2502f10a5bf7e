/** What storage is told about a write, besides its work. */
import type { Task } from '../../tasks/task.js';
import type { CommitKind } from '../records/author.js';
import type { Delta } from '../runs/delta.js';
import type { Tuples } from '../runs/tuples.js';
import type { Draft } from './draft.js';

/** What one of several merged writes did. */
export interface Merged {
  readonly result: unknown;
  readonly quads: Delta<Tuples>;
}

/** Lets neighbouring writes that have the same `run` be worked out in one pass. */
interface Merge {
  readonly item: unknown;
  /** About how many quads the item has. */
  readonly size: number;
  run(draft: Draft, items: readonly unknown[]): Promise<Merged[]>;
}

export interface WriteOptions {
  /** Whether later reads of the connection wait for it. */
  readonly isSmall?: boolean;
  /** Whether its request says little of its size, as with a pattern or a query. It is small until it proves long. */
  readonly isUnbounded?: boolean;
  /** For a small write that a page may have saved: its number, by which it is applied only once. */
  readonly number?: number;
  /** Whether it may share the commit of earlier writes. It must then never wait for the app. */
  readonly mayJoin?: boolean;
  readonly merge?: Merge;
  /** Whether the app did not ask for it, so that no idle transaction is ended for its sake. */
  readonly isBackground?: boolean;
  /** Whether it leaves the data as it is, so that saved writes need not come before it. */
  readonly isHousekeeping?: boolean;
  readonly kind?: CommitKind;
  /** Comes before the work, once for each draft. */
  prepare?(draft: Draft): Promise<void>;
}

export interface Write<T = unknown> extends WriteOptions {
  readonly task: Task;
  /** Whether the work may be run again from the start. One that reads from the app may not. */
  readonly isRepeatable: boolean;
  work(draft: Draft): Promise<T>;
}
