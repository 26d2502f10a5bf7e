// Node has no IndexedDB, so there a store lives in memory for as long as the process does.
import 'fake-indexeddb/auto';

export * from './in-thread.js';
