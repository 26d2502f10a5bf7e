import { kindOfId } from '../../storage/index.js';
import { LITERAL } from '../../terms/encoded-term.js';
import { type Graphs, sortedIds } from './graphs.js';

/** So few subjects are read in one go. */
const FEW_SUBJECTS = 1024;
const SUBJECTS_AT_A_TIME = 4096;

/**
 * Distinct subjects in the order in which their literals lie in the dictionary, so that reading them goes through its
 * B-tree pages once. Their own ids are no guide: a subject has one from the first link to it.
 */
export async function inStoredOrder(graphs: Graphs, subjects: readonly number[]): Promise<number[]> {
  const ids = Array.from(sortedIds(subjects));
  if (ids.length <= FEW_SUBJECTS) return ids;
  const links = graphs.shape.properties.map((property) => graphs.linkOf(property));
  const forwards = [...new Set(links)].filter(({ isInverse }) => !isInverse);
  // Older literals are often shared, as a state or a tag is, so the newest says most.
  const newest = new Int32Array(ids.length);
  for (let from = 0; from < ids.length; from += SUBJECTS_AT_A_TIME) {
    const rows = await graphs.from(ids.slice(from, from + SUBJECTS_AT_A_TIME), forwards);
    for (let at = 0, place = from; at < rows.length; at += 4) {
      while (ids[place] < rows[at]) place++;
      if (kindOfId(rows[at + 2]) === LITERAL) newest[place] = Math.max(newest[place], rows[at + 2]);
    }
  }
  return [...ids.keys()].sort((a, b) => newest[a] - newest[b]).map((place) => ids[place]);
}
