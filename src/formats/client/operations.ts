import { operationsOf } from '../../rpc/operations.js';

export const formats = operationsOf<typeof import('../feature.js')>('formats');
