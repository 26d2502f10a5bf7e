import type { Task } from '../../../tasks/task.js';
import { keptTerms } from '../../dictionary/drop-unused.js';
import type { IdSet } from '../../dictionary/id-set.js';
import { scanAll } from '../../tables/scan-all.js';
import { INDEX_NAMES, type Tables } from '../../tables/schema.js';
import { Fingerprint } from './fingerprint.js';
import type { Problems } from '../problems.js';

/** Checks that the six indexes hold the same quads. Returns the ids that are in use. */
export async function checkIndexes(tables: Tables, problems: Problems, task: Task): Promise<IdSet> {
  const used = await keptTerms(tables, task);
  let reference: Fingerprint | undefined;
  for (const name of INDEX_NAMES) {
    const [s, p, o, g] = [...'SPOG'].map((position) => name.indexOf(position));
    const quads = new Fingerprint();
    for await (const { cells } of scanAll(tables, name, task)) {
      if (!reference) used.addAll(cells);
      for (let at = 0; at < cells.length; at += 4) {
        quads.add(cells[at + s], cells[at + p], cells[at + o], cells[at + g]);
      }
    }
    reference ??= quads;
    if (!quads.equals(reference)) {
      problems.add(
        `The ${quads.size} quads of ${name} are not the same as the ${reference.size} of ${INDEX_NAMES[0]}.`,
      );
    }
  }
  return used;
}
