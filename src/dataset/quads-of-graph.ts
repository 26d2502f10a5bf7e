import { concat, leadingRanges, type Tables, Tuples, TUPLES } from '../storage/index.js';
import { rowsInRanges } from './index-reads.js';

/** All of one graph's quads as sorted rows. */
export async function quadsOfGraph(tables: Tables, graph: number): Promise<Tuples> {
  const runs: Tuples[] = [];
  for await (const rows of rowsInRanges(tables, 'GSPO', leadingRanges([graph]))) runs.push(new Tuples(rows));
  return concat(TUPLES, runs);
}
