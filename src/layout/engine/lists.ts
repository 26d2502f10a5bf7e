/** Reads the cells of an `rdf:List`, which may be broken. */
import { isResourceTerm } from '../../terms/encoded-term.js';
import { RDF_NIL } from '../../terms/rdf-terms.js';
import type { Graphs } from './graphs.js';
import { type Node, targetsOf } from './nodes.js';

interface StoredList {
  /** Every cell that can be reached, once. */
  readonly cells: readonly Node[];
  /** Why it is no well-formed list, as the end of a sentence about its field. */
  readonly problem?: string;
}

/** Where the list forks, `compare` orders the branches by their cells. Both come before what follows their reunion. */
export function readList(
  { first, rest }: Graphs,
  heads: readonly Node[],
  compare: (a: Node, b: Node) => number = () => 0,
): StoredList {
  let problem: string | undefined;
  function branchesOf(next: readonly Node[]): Node[] {
    if (next.length > 1) problem ??= 'is a list that forks';
    if (next.some(({ term }) => !isResourceTerm(term)))
      problem ??= 'must be a list, but has a plain value in place of one';
    return next.filter(({ term }) => isResourceTerm(term) && term !== RDF_NIL).sort(compare);
  }

  // A search in depth, without recursion. A cell is finished after all that follow it.
  const finished: Node[] = [];
  const isOpen = new Map<Node, boolean>();
  const path: { cell?: Node; branches: Node[] }[] = [{ branches: branchesOf(heads) }];
  for (let top; (top = path.at(-1));) {
    const cell = top.branches.pop();
    if (!cell) {
      path.pop();
      if (!top.cell) continue;
      isOpen.set(top.cell, false);
      finished.push(top.cell);
    } else if (isOpen.get(cell)) {
      problem ??= 'is a list that runs in a cycle';
    } else if (!isOpen.has(cell)) {
      const [items, next] = [targetsOf(cell, first), targetsOf(cell, rest)];
      if (items.length !== 1) problem ??= `is a list with ${items.length} values in one place`;
      if (next.length === 0) problem ??= 'is a list that breaks off';
      isOpen.set(cell, true);
      path.push({ cell, branches: branchesOf(next) });
    }
  }
  return { cells: finished.reverse(), problem };
}
