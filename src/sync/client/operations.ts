import { operationsOf } from '../../rpc/operations.js';

export const sync = operationsOf<typeof import('../feature.js')>('sync');
