import type { EncodedTerm } from '../../terms/encoded-term.js';

/** Writes one document of SPARQL results: either `boolean`, or `head`, each `row` and `finish`, in that order. */
export interface ResultsWriter {
  boolean(answer: boolean): string;
  head(variables: readonly string[]): string;
  /** A valid encoded term, or undefined, for each of the head's variables. */
  row(cells: readonly (EncodedTerm | undefined)[]): string;
  finish(): string;
}
