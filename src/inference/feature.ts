/** Inference has no operations. The engine runs the calls of an inferred reader on the tables that it makes. */
import type { Inference } from '../engine/inference.js';
import { entailedTables } from './entailed-tables.js';
import { watchEntailed } from './live.js';

export const infer: Inference['infer'] = (call, tables) =>
  entailedTables(call.matching(tables), call.session.settings.limits.queryBytes);

export const watch: Inference['watch'] = watchEntailed;
