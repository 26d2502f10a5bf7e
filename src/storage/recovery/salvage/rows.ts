/** The quads of a checkpoint, from whichever of the six indexes still has each. */
import { Tuples } from '../../runs/tuples.js';
import { INDEX_NAMES, type IndexName } from '../../tables/schema.js';
import { type DamagedTrees, type Hole, isInHole } from './damaged-trees.js';

function reorder({ cells }: Tuples, from: IndexName, to: IndexName): Tuples {
  const sources = [...to].map((column) => from.indexOf(column));
  return new Tuples(cells.map((_, at) => cells[at - (at & 3) + sources[at & 3]]));
}

/**
 * Sorted runs in SPOG order, with each quad once. An index gives only the rows that lie in a hole of every index
 * before it, so nothing but the holes has to be remembered.
 */
export async function* salvageRows(trees: DamagedTrees): AsyncGenerator<Tuples> {
  const earlier = new Map<IndexName, Hole<Tuples>[]>();
  for (const name of INDEX_NAMES) {
    const holes: Hole<Tuples>[] = [];
    for await (const { run, hole } of trees.pieces(name)) {
      if (hole) holes.push(hole);
      let rows = run;
      for (const [other, itsHoles] of earlier) {
        const keys = reorder(rows, name, other);
        rows = new Tuples(rows.cells.filter((_, at) => isInHole(itsHoles, keys, at >> 2)));
      }
      if (rows.length > 0) yield reorder(rows, name, 'SPOG').sorted();
    }
    if (holes.length === 0) return;
    earlier.set(name, holes);
  }
}
