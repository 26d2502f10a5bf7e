import type { Endpoint, Host } from './protocol.js';

/** What the worker posts once it listens. Comlink would lose calls that came sooner. */
export const READY = 'sixfold: ready, protocol 1';

/** What the worker exposes through Comlink. */
export interface WorkerEndpoint extends Endpoint {
  /** Comes first. `lifeSign` names the lock that the worker holds while it has work. */
  connect(host: Host, lifeSign: string): void;
  ping(): void;
}
