/** Finds the embedded blank nodes that nothing refers to any more. */
import type * as RDF from '@rdfjs/types';
import type { Reader } from '../store/reader.js';
import { any, ofKind, or, tripleMatching } from '../matchers/built-in.js';
import { rdf } from '../terms/objects/vocabulary.js';
import { atoms } from '../terms/objects/walk.js';
import { idOf, isBlank, nodeOf } from './identifier.js';
import { newVisits, type Triples, type Visit } from './triples.js';

/** The blank nodes among `unlinked`, and those that are embedded in them in turn. `root` is never one of them. */
export function blankNodesUnder(stored: Triples, unlinked: readonly Visit[], root: string): Set<string> {
  const isNew = newVisits();
  const isCandidate = (visit: Visit): boolean => isBlank(visit[0]) && visit[0] !== root && isNew(visit);
  const ids = new Set<string>();
  for (let level = unlinked.filter(isCandidate); level.length > 0;) {
    for (const [id] of level) ids.add(id);
    level = level.flatMap((visit) => stored.embeddedIn(visit)).filter(isCandidate);
  }
  return ids;
}

/** The candidates that can be reached only from each other. A mention in any graph counts as a way to reach one. */
export async function findOrphans(
  reader: Reader,
  graph: RDF.Term,
  candidates: ReadonlySet<string>,
): Promise<string[]> {
  const nodes = [...candidates].map(nodeOf);
  const mayHoldOne = or(tripleMatching(nodes), tripleMatching(any, any, [...nodes, ofKind('Quad')]));
  const [links, mentions, graphNames] = await Promise.all([
    reader.quadsMatching(any, any, nodes).toArray(),
    // No index leads from a node to the triple terms that hold it, so under any predicate this would scan the store.
    reader.quadsMatching(any, rdf.reifies, mayHoldOne).toArray(),
    reader.graphNames(any, any, any, nodes).toArray(),
  ]);

  const reached = new Set(graphNames.map(idOf));
  const targets = new Map([...candidates].map((id) => [id, [] as string[]]));
  for (const { subject, object, graph: own } of [...links, ...mentions]) {
    const ofCandidate = own.equals(graph) ? targets.get(idOf(subject)) : undefined;
    for (const atom of atoms(object)) {
      if (atom.termType !== 'BlankNode') continue;
      if (ofCandidate) ofCandidate.push(idOf(atom));
      else reached.add(idOf(atom));
    }
  }
  for (const id of reached) for (const target of targets.get(id) ?? []) reached.add(target);
  return [...candidates].filter((id) => !reached.has(id));
}

/** Those of the nodes that more than one quad links to. */
export async function findShared(reader: Reader, ids: readonly string[]): Promise<Set<string>> {
  const linked = new Set<string>();
  const shared = new Set<string>();
  if (ids.length === 0) return shared;
  for await (const { object } of reader.quadsMatching(any, any, ids.map(nodeOf))) {
    const id = idOf(object);
    (linked.has(id) ? shared : linked).add(id);
  }
  return shared;
}
