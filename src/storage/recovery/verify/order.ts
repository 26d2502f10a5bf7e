import type { Task } from '../../../tasks/task.js';
import { allOrderRows } from '../../order/rows.js';
import type { Tuples } from '../../runs/tuples.js';
import { scanAll } from '../../tables/scan-all.js';
import { hasOrder, type Tables } from '../../tables/schema.js';
import type { Problems } from '../problems.js';
import { Fingerprint } from './fingerprint.js';

/** Checks that the order by value has exactly the literals of each predicate, each under its key. */
export async function checkOrder(tables: Tables, problems: Problems, task: Task): Promise<void> {
  const expected = hasOrder(tables) ? await fingerprintOf(allOrderRows(tables, task)) : new Fingerprint();
  const found = await fingerprintOf(scanAll(tables, 'order', task));
  if (!found.equals(expected)) problems.add('The order by value does not agree with the quads.');
}

async function fingerprintOf(runs: AsyncIterable<Tuples>): Promise<Fingerprint> {
  const rows = new Fingerprint();
  for await (const { cells } of runs) {
    for (let at = 0; at < cells.length; at += 4)
      rows.add(cells[at], cells[at + 1], cells[at + 2], cells[at + 3]);
  }
  return rows;
}
