/** The core's own operations, in the form that a feature has. */
import { listen, setPaused, watch } from './live/operations.js';
import { applySaved, pauseStorage, snapshot, stats } from './maintenance.js';
import { migrationCount, setMigrationCount } from './migrations.js';
import { count, explain, quads, terms } from './reads.js';
import { transaction } from './transaction.js';
import { change, removeMatching, retainMatching } from './writes.js';

export const reads = {
  quads,
  terms,
  count,
  explain,
  watch,
  listen,
  setPaused,
  pauseStorage,
  snapshot,
  stats,
  migrationCount,
};

export const writes = {
  change,
  removeMatching,
  retainMatching,
  transaction,
  applySaved,
  setMigrationCount,
};
