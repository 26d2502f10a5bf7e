import {
  BLANK,
  type EncodedTerm,
  isLiteralTerm,
  kindOfTerm,
  partsOfTriple,
  TRIPLE,
  valueOfTerm,
} from '../../terms/encoded-term.js';
import { numericOfTerm } from '../../terms/numeric.js';
import { escapeFormula } from './formulas.js';
import type { ResultsWriter } from './writer.js';

const NEEDS_QUOTES = /[",\r\n]/;
/** Where a spreadsheet, by its locale, may start a new cell. */
const OTHER_SEPARATOR = /[;\t]/;

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function plainText(term: EncodedTerm): string {
  const kind = kindOfTerm(term);
  if (kind !== TRIPLE) return kind === BLANK ? `_:${valueOfTerm(term)}` : valueOfTerm(term);
  const parts = partsOfTriple(term).map((part) =>
    isLiteralTerm(part) ? quoted(valueOfTerm(part)) : plainText(part),
  );
  return `<<( ${parts.join(' ')} )>>`;
}

function line(fields: readonly string[]): string {
  // Readers skip a blank line, which would lose the row.
  return fields.length === 1 && fields[0] === '' ? '""\r\n' : `${fields.join(',')}\r\n`;
}

/** Writes SPARQL 1.2 Query Results CSV, which keeps a term's text and not its kind. */
export class CsvResultsWriter implements ResultsWriter {
  constructor(private readonly escapeFormulas: boolean) {}

  boolean(answer: boolean): string {
    return line([String(answer)]);
  }

  head(variables: readonly string[]): string {
    return line(variables.map((name) => this.field(name)));
  }

  row(cells: readonly (EncodedTerm | undefined)[]): string {
    return line(cells.map((term) => (term ? this.cell(term) : '')));
  }

  finish(): string {
    return '';
  }

  private cell(term: EncodedTerm): string {
    // A signed number is no formula, and should stay a number.
    const isNumber = this.escapeFormulas && Number.isFinite(numericOfTerm(term)?.approximate);
    return this.field(plainText(term), this.escapeFormulas && !isNumber);
  }

  private field(text: string, isGuarded = this.escapeFormulas): string {
    const safe = isGuarded ? escapeFormula(text) : text;
    return NEEDS_QUOTES.test(safe) || (isGuarded && OTHER_SEPARATOR.test(safe)) ? quoted(safe) : safe;
  }
}
