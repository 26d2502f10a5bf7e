/** Pending edits as requests to a SPARQL endpoint. */
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { groupBy } from '../../terms/group-by.js';
import { RDF_NIL } from '../../terms/rdf-terms.js';
import { connectedEdits, DisjointSets } from '../replica/disjoint-sets.js';
import {
  blankNodesIn,
  type EncodedTriple,
  hasBlankNode,
  keyOfField,
  type TripleEdits,
  triplesOfEdits,
} from '../replica/triples.js';
import { Lookalikes } from './patterns.js';
import { stepsOf, type Structure } from './steps.js';
import { structureUpdate } from './structure-update.js';
import { block, dataUpdate, deletionText } from './text.js';

/** Servers limit the size of a request, Virtuoso to a few thousand triples. */
const TRIPLES_PER_REQUEST = 500;

/**
 * The requests that make the edits on an endpoint. `blankBase` is the base's triples with blank nodes. The requests
 * are `isCertain` unless one has to find blank nodes on the server, and does nothing if they have changed.
 */
export function endpointUpdates(
  edits: TripleEdits,
  blankBase: readonly EncodedTriple[],
  graph: EncodedTerm,
): { bodies: string[]; isCertain: boolean } {
  const { structures, ground } = structuresOf(edits, blankBase);
  const operations = portionsOf(ground).map((portion) => dataUpdate(portion, graph, deletionText));
  const lookalikes = new Lookalikes(blankBase, edits);

  const fresh: EncodedTriple[] = [];
  const flush = (): unknown =>
    fresh.length > 0 && operations.push(`INSERT ${block(fresh.splice(0), graph)} WHERE { BIND(1 AS ?once) }`);
  for (const structure of structures) {
    if (structure.base.length === 0) for (const triple of structure.added) fresh.push(triple);
    else for (const step of stepsOf(structure)) operations.push(structureUpdate(step, lookalikes, graph));
    if (fresh.length >= TRIPLES_PER_REQUEST) flush();
  }
  flush();
  return { bodies: requestsOf(operations), isCertain: structures.every(({ base }) => base.length === 0) };
}

/** As few as their size allows, since most servers apply one request whole or not at all. A line is about a triple. */
function requestsOf(operations: readonly string[]): string[] {
  const requests: string[][] = [];
  let free = 0;
  for (const operation of operations) {
    const lines = operation.split('\n').length;
    if (lines > free) {
      requests.push([]);
      free = TRIPLES_PER_REQUEST;
    }
    requests.at(-1)!.push(operation);
    free -= lines;
  }
  return requests.map((request) => request.join(' ;\n'));
}

/**
 * The edits without blank nodes, a request's worth at a time. Those of one subject and predicate stay together where
 * they fit, so that no reader sees a value missing. Removals go first among them: a server that stores values would
 * take a later removal of `1` for one of the `01` that replaces it.
 */
function portionsOf(edits: TripleEdits): TripleEdits[] {
  const ground = (['removed', 'added'] as const).flatMap((side) =>
    edits[side].map((triple) => [side, triple] as const),
  );
  const groups = groupBy(ground, ([, triple]) => [keyOfField(triple)]);
  const portions: Record<keyof TripleEdits, EncodedTriple[]>[] = [];
  let free = 0;
  for (const group of groups.values()) {
    if (group.length > free) free = 0;
    for (const [side, triple] of group) {
      if (free === 0) {
        portions.push({ added: [], removed: [] });
        free = TRIPLES_PER_REQUEST;
      }
      portions.at(-1)![side].push(triple);
      free--;
    }
  }
  return portions;
}

/** A list's first item must not go in if someone else's has, nor the empty list beside one that could not be removed. */
function structuresOf(
  edits: TripleEdits,
  blankBase: readonly EncodedTriple[],
): { structures: Structure[]; ground: TripleEdits } {
  const all = triplesOfEdits(edits);
  const emptied = new Set(all.filter(([, , object]) => object === RDF_NIL).map(keyOfField));
  const lists = new Set(
    all
      .filter(hasBlankNode)
      .map(keyOfField)
      .filter((field) => emptied.has(field)),
  );
  const isStructural = (triple: EncodedTriple): boolean =>
    hasBlankNode(triple) || (triple[2] === RDF_NIL && lists.has(keyOfField(triple)));
  const partOf = (isWanted: boolean): TripleEdits => ({
    added: edits.added.filter((triple) => isStructural(triple) === isWanted),
    removed: edits.removed.filter((triple) => isStructural(triple) === isWanted),
  });

  const sets = new DisjointSets();
  for (const triple of blankBase) sets.join(triple.flatMap(blankNodesIn));
  const namesOf = (triple: EncodedTriple): string[] => [
    ...triple.flatMap(blankNodesIn),
    ...(lists.has(keyOfField(triple)) ? [keyOfField(triple)] : []),
  ];
  const groups = connectedEdits(partOf(true), namesOf, sets);
  const bases = groupBy(blankBase, (triple) => [sets.rootOf(triple.flatMap(blankNodesIn)[0])]);
  const structures = [...groups].map(([root, group]) => ({
    ...group,
    base: [...(bases.get(root) ?? []), ...group.removed.filter((triple) => !hasBlankNode(triple))],
  }));
  return { structures, ground: partOf(false) };
}
