/** Checks that every stored page has an owner, and that no sweep will delete a page in use. */
import type { Task } from '../../../tasks/task.js';
import type { Database } from '../../idb/database.js';
import { readOwnership, storedPages } from '../../idb/inspection.js';
import { firstPageOf } from '../../records/claim.js';
import type { Problems } from '../problems.js';

/**
 * `reachable` holds the pages of the checkpoint `generation`. Only claims that were closed by that checkpoint's
 * time are searched for leaks. Their pages can go meanwhile, but none can be added.
 */
export async function checkSpace(
  database: Database,
  generation: number,
  reachable: ReadonlySet<number>,
  problems: Problems,
  task: Task,
): Promise<void> {
  const { head, claim, lists, unclaimed } = await readOwnership(database, generation);
  const isLatest = head.generation === generation;
  if (unclaimed > 0)
    problems.add(`Pages are stored under numbers that nobody has claimed: ${unclaimed} of them.`);

  const listed = new Set(lists.flatMap(({ pages }) => pages));
  const listedBelow = lists.reduce((highest, { below }) => Math.max(highest, below), 0);
  const isGarbage = (page: number): boolean => page < listedBelow || listed.has(page);
  const endOfClosed = firstPageOf(claim.open ? claim.number : claim.number + 1);
  let endOfReachable = 0;
  for (const page of reachable) {
    if (isGarbage(page)) problems.add(`Page ${page} is in use, but listed as garbage.`);
    if (page >= endOfClosed) problems.add(`Page ${page} is in use, but its claim was never committed.`);
    endOfReachable = Math.max(endOfReachable, page + 1);
  }

  for await (const pages of storedPages(database, isLatest ? endOfClosed : endOfReachable)) {
    for (const page of pages) {
      if (reachable.has(page) || isGarbage(page)) continue;
      problems.add(`Page ${page} is leaked: nothing uses it, and only compact() will delete it.`);
    }
    await task.pace();
  }
}
