// The entry `sixfold/sync`. Every name here is kept for good.
export { attachRemote, evictRemotes, listRemotes, type RemoteInfo } from './sync/client/attachments.js';
export type { Conflict, ContainerConflict, Resolution } from './sync/client/conflict.js';
export { attachContainer, type Container } from './sync/client/container/container.js';
export type { ContainerOptions, RemoteOptions } from './sync/client/options.js';
export type { Remote } from './sync/client/remote.js';
export type { SyncReport } from './sync/client/rounds.js';
export type { StartOptions } from './sync/client/schedule.js';
export type { RemoteStatus } from './sync/client/status.js';
export type { RejectedEdit } from './sync/client/synced.js';
