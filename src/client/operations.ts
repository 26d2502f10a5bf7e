/** The core's operations, as the client names them. */
import type { OpenRequest } from '../engine/engine.js';
import { type OperationPath, operationsOf } from '../rpc/operations.js';

export const core = operationsOf<typeof import('../engine/operations.js')>('core');

/** The two that are not asked of an open store. */
export const OPEN = 'open' as OperationPath<(call: never, request: OpenRequest) => Promise<void>>;
export const CLOSE = 'close' as OperationPath<(call: never) => Promise<void>>;
