// Node has no IndexedDB, so there a store lives in memory for as long as the process does.
import * as inMemory from 'fake-indexeddb';

export * from './in-thread.js';

// Whatever the app has put there stays.
const globals = globalThis as Record<string, unknown>;
for (const [name, value] of Object.entries(inMemory)) {
  if (name === 'indexedDB' || name.startsWith('IDB')) globals[name] ??= value;
}
