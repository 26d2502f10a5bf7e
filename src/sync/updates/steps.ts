/**
 * Splits a large change to one structure of blank nodes into small ones. A server plans an update in time that grows
 * far faster than its pattern, and the pattern names every node that is changed. Each step leaves every list well formed.
 */
import { type EncodedTerm, isBlankTerm } from '../../terms/encoded-term.js';
import { RDF_FIRST, RDF_REST } from '../../terms/rdf-terms.js';
import { Resources } from '../merge/resources.js';
import { connectedEdits } from '../replica/disjoint-sets.js';
import {
  blankNodesIn,
  type EncodedTriple,
  hasBlankNode,
  keyOfTriple,
  type TripleEdits,
  triplesOfEdits,
} from '../replica/triples.js';

/** Triples that blank nodes connect: those that the server has, and the edits. With them goes an empty list that one replaces or becomes. */
export interface Structure extends TripleEdits {
  readonly base: readonly EncodedTriple[];
}

/** A change to no more of the server's nodes than this is one step. */
const MAX_NODES = 12;
const CELLS_PER_STEP = 4;

export const nodesOf = (triples: readonly EncodedTriple[]): Set<EncodedTerm> =>
  new Set(triples.flat().flatMap(blankNodesIn));

export function editedNodesOf(structure: Structure): EncodedTerm[] {
  const known = nodesOf(structure.base);
  return [...nodesOf(triplesOfEdits(structure))].filter((node) => known.has(node));
}

function lacking(triples: readonly EncodedTriple[], others: readonly EncodedTriple[]): EncodedTriple[] {
  const keys = new Set(others.map(keyOfTriple));
  return triples.filter((triple) => !keys.has(keyOfTriple(triple)));
}

export const applied = ({ base, added, removed }: Structure): EncodedTriple[] => [
  ...lacking(base, removed),
  ...added,
];

const between = (base: readonly EncodedTriple[], next: readonly EncodedTriple[]): Structure => ({
  base,
  added: lacking(next, base),
  removed: lacking(base, next),
});

export function* stepsOf(structure: Structure): Generator<Structure> {
  if (editedNodesOf(structure).length <= MAX_NODES) return yield structure;
  const goal = applied(structure);
  let { base } = structure;
  for (const next of shortenedLists(base, nodesOf(goal))) {
    yield between(base, next);
    base = next;
  }
  for (const edits of independentEdits(between(base, goal))) {
    const step = { ...edits, base };
    yield step;
    base = applied(step);
  }
}

/** The structure, each time with a few more of the cells taken out that do not survive. A list keeps one at least. */
function* shortenedLists(
  base: readonly EncodedTriple[],
  survivors: ReadonlySet<EncodedTerm>,
): Generator<EncodedTriple[]> {
  const resources = new Resources(base);
  for (const subject of resources.subjects()) {
    for (const [predicate, field] of resources.fields(subject)) {
      let { list } = field;
      const doomed = list?.cells.filter((cell, at) => at > 0 && !survivors.has(cell)) ?? [];
      while (list && doomed.length > 0) {
        const [{ cells, items }, taken] = [list, new Set(doomed.splice(0, CELLS_PER_STEP))];
        const stays = (_: EncodedTerm, at: number): boolean => !taken.has(cells[at]);
        list = { items: items.filter(stays), cells: cells.filter(stays) };
        resources.set(subject, predicate, { ...field, list });
        const unlinked = items.filter((item, at) => !stays(item, at));
        for (const node of resources.owned(unlinked.filter(isBlankTerm)))
          if (!survivors.has(node)) resources.delete(node);
        yield resources.triples();
      }
    }
  }
}

/** Edits that share no blank node. All changes to the links of lists stay together, since a move is several. */
function independentEdits(edits: Structure): TripleEdits[] {
  // The link to the first cell is one of them.
  const links = triplesOfEdits(edits).filter(([, predicate]) => predicate !== RDF_FIRST);
  const allCells = nodesOf([...edits.base, ...edits.added].filter(([, predicate]) => predicate === RDF_REST));
  const cells = new Set([...nodesOf(links)].filter((node) => allCells.has(node)));
  const namesOf = (triple: EncodedTriple): string[] =>
    hasBlankNode(triple)
      ? triple.flatMap(blankNodesIn).map((node) => (cells.has(node) ? RDF_REST : node))
      : [RDF_REST];
  return [...connectedEdits(edits, namesOf).values()];
}
