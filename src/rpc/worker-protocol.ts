import { transfer } from 'comlink';
import type { Endpoint, Host } from './protocol.js';

/** What the worker posts once it listens. Comlink would lose calls that came sooner. */
export const READY_PREFIX = 'sixfold: ready';
/** Raise the number when a page and a worker of different releases would misunderstand each other. */
export const READY = `${READY_PREFIX}, protocol 4`;

/** What the worker exposes through Comlink. */
export interface WorkerEndpoint extends Endpoint {
  /**
   * Comes first. `heartbeat` names the lock that the worker holds while it has work, and `hasRelay` says that the page
   * passes on its cross-tab notifications.
   */
  connect(host: Host, heartbeat: string, hasRelay: boolean): void;
  /** Answers with `READY`. */
  ping(): string;
}

/** A smaller array is copied more quickly than it is transferred. */
const MIN_TRANSFER_BYTES = 4096;

/** Moves the large typed arrays near the top of a message. Precondition: the sender has no further use for them. */
export function withTransfers<T>(message: T): T {
  const buffers: Transferable[] = [];
  collectBuffers(message, 3, buffers);
  return buffers.length === 0 ? message : transfer(message, buffers);
}

function collectBuffers(value: unknown, depth: number, buffers: Transferable[]): void {
  if (typeof value !== 'object' || value === null) return;
  if (ArrayBuffer.isView(value)) {
    if (value.byteLength >= MIN_TRANSFER_BYTES) buffers.push(value.buffer as ArrayBuffer);
  } else if (depth > 0 && !(Array.isArray(value) && typeof value[0] !== 'object')) {
    for (const part of Object.values(value)) collectBuffers(part, depth - 1, buffers);
  }
}
