import type { Endpoint, Host } from './protocol.js';
import type { SixfoldError } from '../errors/error.js';

/** The connection to an engine: in a worker, or on this thread. */
export interface Link {
  readonly endpoint: Endpoint;
  /** Frees what the link holds. No call is answered afterwards. */
  dispose(): void;
}

/** What a link needs from the client. */
export interface LinkUser {
  readonly host: Host;
  /** Aborted once no call can be made any more. */
  readonly ended: AbortSignal;
  /** Whether some call is waiting for its answer. */
  readonly isWaiting: boolean;
  /** Whether something that makes no call, such as a subscription, must hear if the engine is lost. */
  readonly isListening: boolean;
  /** Says that the engine is gone for good. */
  fail(error: SixfoldError): void;
}

export type Connect = (user: LinkUser) => Promise<Link>;
