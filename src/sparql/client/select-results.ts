import type * as RDF from '@rdfjs/types';
import type { Batch } from '../../terms/batch.js';
import { decodeTerms } from '../../terms/objects/decode.js';
import { keyOfTerm } from '../../terms/objects/key.js';
import { narrowLimit, Results, type Source } from '../../client/results.js';

/**
 * One row of a SELECT query: an object with the term of each variable, by name. A variable without a value has no
 * entry.
 */
export type Row<Name extends string = string> = Record<Name, RDF.Term>;

interface RowSource<Name extends string> extends Source<Row<Name>> {
  variables(): Promise<string[]>;
}

/** The rows of a SELECT query. */
export class SelectResults<Name extends string = string> extends Results<Row<Name>> {
  readonly #source: RowSource<Name>;
  readonly #limit: number | undefined;

  /** @internal */
  constructor(source: RowSource<Name>, limit?: number) {
    super(source, limit);
    this.#source = source;
    this.#limit = limit;
  }

  /** The names of the selected variables, in order and without the question mark. The query is not run for this. */
  variables(): Promise<string[]> {
    return this.#source.variables();
  }

  override limit(count: number): SelectResults<Name> {
    return new SelectResults(this.#source, narrowLimit(this.#limit, count));
  }
}

/** The empty encoded term stands for no value. Without variables, each row is one such cell. */
export function decodeRows({ terms, cells, variables }: Batch & { variables: readonly string[] }): Row[] {
  const decoded = decodeTerms(terms);
  const rows: Row[] = [];
  for (let at = 0; at < cells.length; at += variables.length || 1) {
    const row: Row = {};
    for (let column = 0; column < variables.length; column++) {
      const value = decoded[cells[at + column]];
      const name = variables[column];
      if (!terms[cells[at + column]]) continue;
      if (name !== '__proto__') row[name] = value;
      else Object.defineProperty(row, name, { value, enumerable: true, writable: true, configurable: true });
    }
    rows.push(row);
  }
  return rows;
}

export function keyOfRow(row: Row): string {
  return JSON.stringify(Object.entries(row).map(([name, term]) => [name, keyOfTerm(term)]));
}
