import type { Task } from '../../../tasks/task.js';
import { PageCache } from '../../pages/page-cache.js';
import { PageReader } from '../../pages/page-reader.js';
import { makeTables, tableOf, type Tables } from '../../tables/schema.js';
import type { State } from '../../wal/state.js';
import type { Storage } from '../../storage.js';
import { Table } from '../../tables/table.js';
import { checkDictionary } from './dictionary.js';
import { checkIndexes } from './indexes.js';
import { checkHead, checkLog, checkOverlays } from './log.js';
import { checkOrder } from './order.js';
import { Problems } from '../problems.js';
import { checkSpace } from './space.js';
import { checkTrees } from './trees.js';

const MAX_CACHE_BYTES = 8 * 2 ** 20;

/** Checks tables whose meaning only a higher layer knows. */
export type TableCheck = (tables: Tables, problems: Problems, task: Task) => Promise<void>;

/**
 * Checks a state against what IndexedDB holds, and returns a sentence for each problem. Others may commit meanwhile.
 * Beyond a small cache it keeps two bits a term and a number a page. Precondition: the state is retained.
 */
export async function verifyStorage(
  storage: Storage,
  state: State,
  task: Task,
  checks: readonly TableCheck[] = [],
): Promise<string[]> {
  const { database } = storage;
  // The connection's own cache would answer for pages that have been damaged since it read them.
  const cache = new PageCache(Math.min(storage.cache.capacity, MAX_CACHE_BYTES));
  const source = new PageReader(database, cache, state.head.generation);
  const tables = makeTables(state.tables.format, (name) => {
    const { root, overlay } = tableOf(state.tables, name);
    return new Table(source, root, overlay);
  });

  const problems = new Problems();
  await problems.guard(() => checkHead(database, state, problems));
  await problems.guard(() => checkLog(database, state, problems));
  const reachable = await checkTrees(source, state.head, problems, task);
  // What follows relies on the trees, and would only repeat their damage in other words.
  if (!reachable) return problems.list();

  await problems.guard(() => checkOverlays(tables, problems, task));
  await problems.guard(async () => {
    const used = await checkIndexes(tables, problems, task);
    await checkDictionary(tables, state.nextSerials, used, problems, task);
  });
  await problems.guard(() => checkOrder(tables, problems, task));
  for (const check of checks) await problems.guard(() => check(tables, problems, task));
  await problems.guard(() => checkSpace(database, state.head.generation, reachable, problems, task));
  return problems.list();
}
