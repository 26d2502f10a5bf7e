import type * as RDF from '@rdfjs/types';
import type { RdfJsPattern } from '../pattern.js';
import { Rows } from './rows.js';
import type { Row, TermIds } from './term-ids.js';

/** An RDF/JS `DatasetCore`. `onChange` hears of each quad that really comes or goes. */
export class QuadSet implements RDF.DatasetCore {
  readonly #ids: TermIds;
  readonly #rows: Rows;
  readonly #onChange: ((row: Row, isPresent: boolean) => void) | undefined;

  constructor(ids: TermIds, rows: Rows, onChange?: (row: Row, isPresent: boolean) => void) {
    this.#ids = ids;
    this.#rows = rows;
    this.#onChange = onChange;
  }

  /** Also keeps Vue from wrapping it in a proxy, which has no private fields. */
  get [Symbol.toStringTag](): string {
    return 'DatasetCore';
  }

  get size(): number {
    return this.#rows.all.size;
  }

  add(quad: RDF.Quad): this {
    const row = this.#ids.internRow(quad);
    if (this.#rows.add(row)) this.#onChange?.(row, true);
    return this;
  }

  delete(quad: RDF.Quad): this {
    const row = this.#ids.findRow(quad);
    if (this.#rows.delete(row)) this.#onChange?.(row, false);
    return this;
  }

  has(quad: RDF.Quad): boolean {
    return this.#rows.find(this.#ids.findRow(quad)) !== undefined;
  }

  match(...[subject, predicate, object, graph]: RdfJsPattern): RDF.DatasetCore {
    const pattern = [subject, predicate, object, graph].map((term) =>
      term === null || term === undefined || term.termType === 'Variable' ? undefined : this.#ids.find(term),
    );
    return new QuadSet(this.#ids, new Rows(this.#rows.match(pattern)));
  }

  /** Gives the quads of this moment, so that a loop which adds quads comes to an end. */
  [Symbol.iterator](): Iterator<RDF.Quad> {
    return quadsOf([...this.#rows.all], this.#ids);
  }
}

function* quadsOf(rows: readonly Row[], ids: TermIds): Generator<RDF.Quad, void> {
  for (const row of rows) yield ids.quadOf(row);
}
