import type { EncodedTerm } from './encoded-term.js';

export const POSITIONS = ['subject', 'predicate', 'object', 'graph'] as const;
export type Position = (typeof POSITIONS)[number];

/**
 * Rows of terms with each distinct term once: the form in which quads travel between parsers, the store,
 * serializers and threads. A cell is an index into `terms`. Quads are rows of four: subject, predicate, object
 * and graph.
 */
export interface Batch {
  readonly terms: readonly EncodedTerm[];
  readonly cells: Int32Array;
}

/** Finds a batch's terms. It is told of each in the order of their indexes. */
export interface TermIndex {
  get(term: EncodedTerm): number | undefined;
  set(term: EncodedTerm, index: number): void;
}

/** Collects quads into a `Batch`. */
export class QuadBatcher {
  private indexes: TermIndex = new Map();
  private terms: EncodedTerm[] = [];
  private cells = new Int32Array(16);
  private cellCount = 0;
  /** The total length of the distinct encoded terms so far. */
  textLength = 0;
  /** Counts the calls of `take`. */
  generation = 0;

  get quadCount(): number {
    return this.cellCount / 4;
  }

  /** Precondition: it does not grow. The terms of the quads that go stay. */
  set quadCount(count: number) {
    this.cellCount = 4 * count;
  }

  /** Uses another index, which is empty, until `take`. */
  indexWith(indexes: TermIndex): void {
    this.terms.forEach((term, index) => indexes.set(term, index));
    this.indexes = indexes;
  }

  /** The index of a term that this batch has already, so that a parser can skip checking it again. */
  find(term: EncodedTerm): number | undefined {
    return this.indexes.get(term);
  }

  termAt(index: number): EncodedTerm {
    return this.terms[index];
  }

  /** The index of a term, which is added if new. Indexes hold until `take`. */
  term(encoded: EncodedTerm): number {
    return this.indexes.get(encoded) ?? this.add(encoded);
  }

  /** Precondition: the batch does not have the term. */
  add(encoded: EncodedTerm): number {
    const index = this.terms.push(encoded) - 1;
    this.indexes.set(encoded, index);
    this.textLength += encoded.length;
    return index;
  }

  quad(subject: number, predicate: number, object: number, graph: number): void {
    const at = this.cellCount;
    if (at === this.cells.length) {
      const grown = new Int32Array(at * 4);
      grown.set(this.cells);
      this.cells = grown;
    }
    this.cells[at] = subject;
    this.cells[at + 1] = predicate;
    this.cells[at + 2] = object;
    this.cells[at + 3] = graph;
    this.cellCount = at + 4;
  }

  append({ terms, cells }: Batch): void {
    const indexes = terms.map((term) => this.term(term));
    for (let at = 0; at < cells.length; at += 4) {
      this.quad(indexes[cells[at]], indexes[cells[at + 1]], indexes[cells[at + 2]], indexes[cells[at + 3]]);
    }
  }

  /** Removes all but the first `count` quads, and returns their cells. Their terms stay. */
  truncate(count: number): EncodedTerm[] {
    const removed = Array.from(this.cells.subarray(4 * count, this.cellCount), (cell) => this.terms[cell]);
    this.quadCount = count;
    return removed;
  }

  /** Hands over what was collected and starts again from nothing. */
  take(): Batch {
    const batch = { terms: this.terms, cells: this.cells.slice(0, this.cellCount) };
    this.indexes = new Map();
    this.terms = [];
    this.cellCount = 0;
    this.textLength = 0;
    this.generation++;
    return batch;
  }
}
