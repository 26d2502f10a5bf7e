import {
  annotationOfTerm,
  encodeAnnotated,
  type EncodedTerm,
  encodeString,
  isLiteralTerm,
  valueOfTerm,
} from '../../terms/encoded-term.js';
import { isBareNumber, termText } from '../../terms/term-text.js';
import { escapeFormula } from './formulas.js';
import type { ResultsWriter } from './writer.js';

/** Writes SPARQL 1.2 Query Results TSV, whose cells are terms as Turtle writes them. */
export class TsvResultsWriter implements ResultsWriter {
  constructor(private readonly escapeFormulas: boolean) {}

  boolean(answer: boolean): string {
    return `${answer}\n`;
  }

  head(variables: readonly string[]): string {
    // Escaped as a string is, no name can end its cell; and behind its "?" none is a formula.
    return `${variables.map((name) => `?${termText(encodeString(name)).slice(1, -1)}`).join('\t')}\n`;
  }

  row(cells: readonly (EncodedTerm | undefined)[]): string {
    return `${cells.map((term) => term && this.cell(term)).join('\t')}\n`;
  }

  finish(): string {
    return '';
  }

  private cell(term: EncodedTerm): string {
    if (isBareNumber(term)) return valueOfTerm(term);
    if (!this.escapeFormulas || !isLiteralTerm(term)) return termText(term);
    // A spreadsheet drops the quotes of a literal, and so the apostrophe goes inside them.
    return termText(encodeAnnotated(escapeFormula(valueOfTerm(term)), annotationOfTerm(term)));
  }
}
