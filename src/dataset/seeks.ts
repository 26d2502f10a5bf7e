import { type IndexName, prefixRanges, type Ranges, type Tables, type Tuples } from '../storage/index.js';
import { COLUMNS } from './select-index.js';

/** For each position, the sorted ids to seek; undefined where the position is not sought. */
export type SeekLists = readonly (Int32Array | undefined)[];

export function soughtPositions(lists: SeekLists): number[] {
  return [0, 1, 2, 3].filter((position) => lists[position]);
}

export function countSeeks(lists: SeekLists): number {
  return lists.reduce((product, list) => product * (list?.length ?? 1), 1);
}

/** One range for each combination of the ids, in order. Precondition: the sought positions come first in the index. */
export function seekRanges(index: IndexName, lists: SeekLists): Ranges<Tuples> {
  const count = countSeeks(lists);
  const cells = new Int32Array(4 * count);
  let column = 0;
  for (let repeats = count, list; (list = lists[COLUMNS[index][column]]); column++) {
    repeats /= list.length;
    for (let row = 0; row < count; row++)
      cells[4 * row + column] = list[Math.floor(row / repeats) % list.length];
  }
  return prefixRanges(cells, column);
}

/** How many quads the seeks find, from the trees' counts. */
export async function countSought(tables: Tables, index: IndexName, lists: SeekLists): Promise<number> {
  if (lists.every((list) => !list)) return tables[index].size;
  return (await tables[index].counts(seekRanges(index, lists))).reduce((sum, count) => sum + count, 0);
}
