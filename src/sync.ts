// The entry `sixfold/sync`. Every name here is kept for good.
export { attachRemote, evictRemotes, listRemotes, type RemoteInfo } from './sync/attachments.js';
export type { Conflict, Resolution } from './sync/conflict.js';
export type { RemoteOptions } from './sync/options.js';
export type { Remote } from './sync/remote.js';
export type { SyncReport } from './sync/rounds.js';
export type { StartOptions } from './sync/schedule.js';
export type { RemoteStatus } from './sync/status.js';
