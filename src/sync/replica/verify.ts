import { findQuads } from '../../dataset/index-reads.js';
import { scanAll, type TableCheck } from '../../storage/index.js';
import { inAttachedGraphs } from './edits.js';

/** Checks that only attached graphs have pending edits, and that the quads show each of them. */
export const checkEdits: TableCheck = async (tables, problems, task) => {
  for (const name of ['editsAdded', 'editsRemoved'] as const) {
    for await (const rows of scanAll(tables, name, task)) {
      const present = await findQuads(tables, 'GSPO', rows);
      if (present.length !== (name === 'editsAdded' ? rows.length : 0))
        problems.add(`The table ${name} has an edit that the quads do not show.`);
      if ((await inAttachedGraphs(tables, rows)).length !== rows.length)
        problems.add(`The table ${name} has an edit of a graph that is not attached.`);
    }
  }
};
