/** Removes the embedded blank nodes that nothing refers to any more. */
import { removeRows } from '../../../dataset/change-rows.js';
import { countRanges, hasTripleTerms, seekRows } from '../../../dataset/index-reads.js';
import { matchRows } from '../../../dataset/match.js';
import { builtInMatching } from '../../../dataset/pattern.js';
import { planPattern } from '../../../dataset/plan.js';
import { ANY_FILTER, constantsOf, type Filter } from '../../../matchers/filter.js';
import { type Draft, leadingRanges, lookUp, readTerms } from '../../../storage/index.js';
import {
  type EncodedTerm,
  encodeIri,
  isBlankTerm,
  isTripleTerm,
  partsOfTriple,
  TRIPLE,
} from '../../../terms/encoded-term.js';
import { RDF_NS } from '../../../terms/namespaces.js';
import type { Property, Shape } from '../../protocol.js';
import { type Graphs, sortedIds } from '../graphs.js';
import { readList } from '../lists.js';
import { addVisit, type Node, targetsOf, type Visits } from '../nodes.js';

const REIFIED: Filter[] = [
  ANY_FILTER,
  { op: 'terms', terms: [encodeIri(`${RDF_NS}reifies`)] },
  { op: 'kind', kind: TRIPLE },
  ANY_FILTER,
];

/** The blank nodes that have lost a link in a write, and those that are embedded in them in turn. */
export class Unlinked {
  private readonly terms = new Set<EncodedTerm>();
  private readonly seen: Visits = new Map();

  /** The members that are written. They are never orphans. */
  private readonly roots = new Set<EncodedTerm>();

  constructor(private readonly graphs: Graphs) {}

  spare(member: EncodedTerm): void {
    if (!isBlankTerm(member)) return;
    this.roots.add(member);
    this.terms.delete(member);
  }

  /** An embedded object or, without a shape, a cell of a list. */
  add(node: Node, shape?: Shape): void {
    if (!isBlankTerm(node.term) || this.roots.has(node.term)) return;
    this.terms.add(node.term);
    if (shape && addVisit(this.seen, shape.properties, node))
      for (const property of shape.properties) this.addUnder(node, property);
  }

  /** What one field of a node embeds. */
  addUnder(node: Node, property: Property): void {
    const { graphs } = this;
    const { kind, embedded } = property;
    if (kind === 'inverse') return;
    let targets = targetsOf(node, graphs.linkOf(property));
    if (kind === 'list') {
      const { cells } = readList(graphs, targets);
      for (const cell of cells) this.add(cell);
      targets = cells.flatMap((cell) => targetsOf(cell, graphs.first));
    }
    if (embedded) for (const target of targets) this.add(target, embedded);
  }

  /** Removes the triples of those that can be reached only from each other. Precondition: the write is in the draft. */
  async removeOrphans(draft: Draft): Promise<void> {
    if (this.terms.size === 0) return;
    const [name] = constantsOf(this.graphs.home.graphs.filter)!;
    const terms = [...this.terms];
    const [graph, ...ids] = await lookUp(draft.tables, [name, ...terms]);
    const orphans = await findOrphans(draft, graph, new Map(terms.map((term, at) => [term, ids[at]])));
    await removeRows(draft, [
      await seekRows(draft, 'GSPO', [sortedIds(orphans), undefined, undefined, sortedIds([graph])]),
    ]);
  }
}

/** A mention in any graph counts as a way to reach a candidate. */
async function findOrphans(
  draft: Draft,
  graph: number,
  candidates: ReadonlyMap<EncodedTerm, number>,
): Promise<number[]> {
  const { tables } = draft;
  const ids = sortedIds([...candidates.values()]);
  const quadsInGraph = await countRanges(tables, 'GSPO', leadingRanges(ids));
  const reached = new Set(ids.filter((_, at) => quadsInGraph[at] > 0));
  const targets = new Map(Array.from(ids, (id) => [id, [] as number[]]));
  const mention = (rows: Int32Array, at: number, target: number): void => {
    const ofCandidate = rows[at + 3] === graph ? targets.get(rows[at]) : undefined;
    if (ofCandidate) ofCandidate.push(target);
    else reached.add(target);
  };

  const links = await seekRows(draft, 'OSPG', [undefined, undefined, ids]);
  for (let at = 0; at < links.length; at += 4) mention(links, at, links[at + 2]);
  // No index leads from a node to the triple terms that hold it, so under any predicate this would scan the store.
  if (await hasTripleTerms(tables)) {
    for await (const rows of matchRows(
      builtInMatching(draft),
      await planPattern(tables, { filters: REIFIED }),
    )) {
      const triples = await readTerms(
        tables,
        rows.filter((_, at) => at % 4 === 2),
      );
      triples.forEach((triple, row) => {
        for (const atom of atomsOf(triple))
          if (candidates.has(atom)) mention(rows, 4 * row, candidates.get(atom)!);
      });
    }
  }
  for (const id of reached) for (const target of targets.get(id) ?? []) reached.add(target);
  return [...ids].filter((id) => !reached.has(id));
}

function atomsOf(term: EncodedTerm): EncodedTerm[] {
  return isTripleTerm(term) ? partsOfTriple(term).flatMap(atomsOf) : [term];
}
