import {
  isEmptyDelta,
  lowerBound,
  readTerms,
  slice,
  type Tables,
  Tuples,
  union,
} from '../../storage/index.js';
import type { EncodedConflict } from '../replica/conflicts.js';
import { between, type Edits } from '../replica/edits.js';
import type { Sides } from './base.js';

/** The rows of one subject and predicate. */
function valuesAt(rows: Tuples, subject: number, predicate: number): Tuples {
  const bounds = new Tuples(Int32Array.of(subject, predicate, 0, 0, subject, predicate + 1, 0, 0));
  return slice(rows, lowerBound(rows, bounds, 0), lowerBound(rows, bounds, 1));
}

/** `ours` and `theirs` lead from the base to the local graph and to the server's. */
export async function findConflicts(
  tables: Tables,
  states: Sides,
  ours: Edits,
  theirs: Edits,
): Promise<EncodedConflict[]> {
  const conflicts: EncodedConflict[] = [];
  const { cells } = isEmptyDelta(theirs) ? theirs.added : union(ours.added, ours.removed);
  for (let at = 0; at < cells.length; at += 4) {
    const [s, p] = [cells[at], cells[at + 1]];
    if (s === cells[at - 4] && p === cells[at - 3]) continue;
    if (valuesAt(theirs.added, s, p).length + valuesAt(theirs.removed, s, p).length === 0) continue;
    const sides = [states.base, states.local, states.remote].map((rows) => valuesAt(rows, s, p));
    if (isEmptyDelta(between(sides[1], sides[2]))) continue;
    const [subject, predicate] = await readTerms(tables, Int32Array.of(s, p));
    const [base, local, remote] = await Promise.all(
      sides.map((rows) =>
        readTerms(
          tables,
          rows.cells.filter((_, cell) => cell % 4 === 2),
        ),
      ),
    );
    conflicts.push({ subject, predicate, base: base.sort(), local: local.sort(), remote: remote.sort() });
  }
  return conflicts;
}
