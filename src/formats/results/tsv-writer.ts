import { type Code, kindOfCode, LITERAL, stringCode, valueOfCode, valueStart } from '../../terms/code.js';
import { termText } from '../nquads/term-text.js';
import { BARE_NUMBER } from '../turtle/bare-literals.js';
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
    return `${variables.map((name) => `?${termText(stringCode(name)).slice(1, -1)}`).join('\t')}\n`;
  }

  row(cells: readonly (Code | undefined)[]): string {
    return `${cells.map((code) => code && this.cell(code)).join('\t')}\n`;
  }

  finish(): string {
    return '';
  }

  private cell(code: Code): string {
    if (BARE_NUMBER.test(code)) return valueOfCode(code);
    if (!this.escapeFormulas || kindOfCode(code) !== LITERAL) return termText(code);
    // A spreadsheet drops the quotes of a literal, and so the apostrophe goes inside them.
    return termText(code.slice(0, valueStart(code)) + escapeFormula(valueOfCode(code)));
  }
}
