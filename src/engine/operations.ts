import { dump } from './dump.js';
import { listen, setPaused, watch } from './live/operations.js';
import { load } from './load.js';
import { count, explain, quads, terms } from './reads.js';
import { explainQuery, query, queryHead, update } from './sparql.js';
import { transaction } from './transaction.js';
import { compact, snapshot, stats, verify } from './upkeep.js';
import { change, removeMatching, retainMatching } from './writes.js';

/** What the client can ask of an open store. Each takes the call and a request, and gives a promise or a stream. */
export const OPERATIONS = {
  quads,
  terms,
  count,
  explain,
  dump,
  query,
  queryHead,
  explainQuery,
  update,
  change,
  removeMatching,
  retainMatching,
  load,
  watch,
  listen,
  setPaused,
  transaction,
  snapshot,
  stats,
  verify,
  compact,
};

export type Operations = typeof OPERATIONS;
