// The entry `sixfold/history`. Every name here is kept for good.
export { createHistory, type History, type HistoryOptions } from './history/client.js';
export type { HistoryStatus } from './history/engine/stacks.js';
