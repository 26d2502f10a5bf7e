import { dump } from '../formats/engine/dump.js';
import { listen, setPaused, watch } from './live/operations.js';
import { load } from '../formats/engine/load.js';
import { pin } from '../layout/feature.js';
import { count, explain, quads, terms } from './reads.js';
import { salvage } from '../recovery/feature.js';
import { createTextIndex, dropTextIndex, search } from '../search/feature.js';
import { explainQuery, query, queryHead, update } from '../sparql/feature.js';
import { ATTACHMENT_OPERATIONS } from '../sync/feature.js';
import { pull } from '../sync/replica/pull.js';
import { transaction } from './transaction.js';
import { compact, snapshot, stats, verify } from './maintenance.js';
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
