/** The shape of a whole dataset as pretty Turtle shows it. No step recurses, and all but one sort are linear. */
import type { Batch } from '../../terms/batch.js';
import {
  DEFAULT_GRAPH,
  type EncodedTerm,
  isBlankTerm,
  isTripleTerm,
  partsOfTriple,
} from '../../terms/encoded-term.js';
import { RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE } from '../../terms/rdf-terms.js';

/** A term that is written by its name or label. */
export const NAMED = 0;
/** A blank node that nothing refers to: `[] :p :o`. */
export const ROOT = 1;
/** A blank node that is written in the one place that refers to it: `[ :p :o ]`. */
export const NESTED = 2;
/** A nested node that, with those after it, is a well-formed list: `( :a :b )`. */
export const LIST = 3;

const NONE = -1;

export class Outline {
  /** Sorted, but for `rdf:type`, which comes first. A term is its index here. */
  readonly terms: readonly EncodedTerm[];
  /** The distinct quads, sorted by graph, subject, predicate and object. */
  readonly cells: Int32Array;
  /** For each term, how it is written. */
  readonly forms: Uint8Array;
  /** For a term that is not `NAMED`, where the quads that have it as their subject start and end in `cells`. */
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly nil: number;
  /** For a nested node, the subject that refers to it. */
  private readonly parents: Int32Array;

  constructor(batch: Batch) {
    const sorted = batch.terms.filter((term) => term !== RDF_TYPE).sort();
    this.terms = [RDF_TYPE, ...sorted];
    const indexes = new Map<EncodedTerm, number>();
    this.terms.forEach((term, index) => indexes.set(term, index));
    const ranks = Int32Array.from(batch.terms, (term) => indexes.get(term)!);
    const { length } = this.terms;
    this.cells = sortQuads(
      batch.cells.map((cell) => ranks[cell]),
      length,
    );
    this.forms = Uint8Array.from(this.terms, (term) => (isBlankTerm(term) ? ROOT : NAMED));
    this.starts = new Int32Array(length);
    this.ends = new Int32Array(length);
    this.parents = new Int32Array(length);
    const find = (term: EncodedTerm): number => indexes.get(term) ?? NONE;
    this.nil = find(RDF_NIL);
    this.followReferences();
    for (const term of this.terms) {
      for (const atom of atomsOfTriple(term)) if (indexes.has(atom)) this.forms[indexes.get(atom)!] = NAMED;
    }
    this.breakCycles();
    this.findLists(find(RDF_FIRST), find(RDF_REST));
  }

  /** A blank node keeps its label if it names a graph, is in two graphs, or is referred to twice. */
  private followReferences(): void {
    const { cells, forms, starts, ends, parents } = this;
    const graphs = new Int32Array(forms.length).fill(NONE);
    const meet = (term: number, graph: number): void => {
      if (graphs[term] !== NONE && graphs[term] !== graph) forms[term] = NAMED;
      graphs[term] = graph;
    };
    for (let at = 0; at < cells.length; at += 4) {
      const subject = cells[at];
      const object = cells[at + 2];
      const graph = cells[at + 3];
      meet(subject, graph);
      meet(object, graph);
      forms[graph] = NAMED;
      forms[object] = forms[object] === ROOT ? NESTED : NAMED;
      parents[object] = subject;
      if (ends[subject] === 0) starts[subject] = at;
      ends[subject] = at + 4;
    }
  }

  /** Nodes that are nested in each other would never be written, so one of each cycle gets its label back. */
  private breakCycles(): void {
    const { forms, parents } = this;
    const reachedFrom = new Int32Array(forms.length).fill(NONE);
    for (let from = 0; from < forms.length; from++) {
      let node = from;
      for (; forms[node] === NESTED && reachedFrom[node] === NONE; node = parents[node])
        reachedFrom[node] = from;
      if (reachedFrom[node] === from) forms[node] = NAMED;
    }
  }

  /** Goes from each list's end towards its head, as far as the nodes have one `first`, one `rest` and no more. */
  private findLists(first: number, rest: number): void {
    const { terms, cells, forms, starts, ends, parents } = this;
    const leadsTo = (node: number, next: number): boolean => {
      const at = starts[node];
      const isPair = forms[node] === NESTED && ends[node] === at + 8;
      if (!isPair || cells[at + 1] !== first || cells[at + 5] !== rest || cells[at + 6] !== next)
        return false;
      // N3.js moves the link before a triple term in brackets to the default graph.
      return !isTripleTerm(terms[cells[at + 2]]) || terms[cells[at + 3]] === DEFAULT_GRAPH;
    };
    for (let last = 0; last < forms.length; last++) {
      for (let node = last, next = this.nil; leadsTo(node, next); next = node, node = parents[node]) {
        forms[node] = LIST;
      }
    }
  }
}

/** The subjects and the innermost object of a triple term, where a blank node can only be written by its label. */
function atomsOfTriple(term: EncodedTerm): EncodedTerm[] {
  const atoms: EncodedTerm[] = [];
  while (isTripleTerm(term)) {
    const [subject, , object] = partsOfTriple(term);
    atoms.push(subject);
    if (isBlankTerm(object)) atoms.push(object);
    term = object;
  }
  return atoms;
}

/** A radix sort, least significant position first, that also drops repeats. It reuses `cells`. */
function sortQuads(cells: Int32Array, termCount: number): Int32Array {
  let from = cells;
  let to: Int32Array = new Int32Array(cells.length);
  for (const position of [2, 1, 0, 3]) {
    const places = new Int32Array(termCount + 1);
    for (let at = position; at < from.length; at += 4) places[from[at] + 1] += 4;
    for (let term = 1; term < termCount; term++) places[term] += places[term - 1];
    for (let at = 0; at < from.length; at += 4) {
      const term = from[at + position];
      for (let cell = 0; cell < 4; cell++) to[places[term]++] = from[at + cell];
    }
    [from, to] = [to, from];
  }
  let length = 0;
  for (let at = 0; at < from.length; at += 4) {
    let isRepeat = at > 0;
    for (let cell = 0; cell < 4; cell++) {
      isRepeat &&= from[at + cell] === from[at + cell - 4];
      to[length + cell] = from[at + cell];
    }
    if (!isRepeat) length += 4;
  }
  return to.subarray(0, length);
}
