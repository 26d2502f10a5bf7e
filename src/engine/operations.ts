import { dump } from './dump.js';
import { listen, setPaused, watch } from './live/operations.js';
import { load } from './load.js';
import { pin } from './pin.js';
import { count, explain, quads, terms } from './reads.js';
import { salvage } from './salvage.js';
import { createTextIndex, dropTextIndex, search } from './search.js';
import { explainQuery, query, queryHead, update } from './sparql.js';
import { ATTACHMENT_OPERATIONS } from './sync/attachments.js';
import { pull } from './sync/pull.js';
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
  search,
  createTextIndex,
  dropTextIndex,
  watch,
  listen,
  setPaused,
  pull,
  ...ATTACHMENT_OPERATIONS,
  transaction,
  snapshot,
  pin,
  stats,
  verify,
  compact,
  salvage,
};

export type Operations = typeof OPERATIONS;
