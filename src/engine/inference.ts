import type { Tables } from '../storage/index.js';
import type { Call } from './call.js';
import type { Feature } from './features.js';
import type { Watcher } from './live/watchers.js';
import type { Session } from './session.js';

/** What the feature `inference` gives the engine, for the calls that are marked `isInferred`. */
export interface Inference extends Feature {
  /** The same revision, with the quads that its axioms entail. */
  infer(call: Call, tables: Tables): Promise<Tables>;
  /** As `Feed.watch`, for a result that depends on such quads. */
  watch(session: Session, watcher: Watcher): Promise<() => void>;
}
