import {
  BLANK,
  type Code,
  kindOfCode,
  LITERAL,
  partsOfTriple,
  TRIPLE,
  valueOfCode,
} from '../../terms/code.js';
import { numericOfCode } from '../../terms/numeric.js';
import { escapeFormula } from './formulas.js';
import type { ResultsWriter } from './writer.js';

const NEEDS_QUOTES = /[",\r\n]/;
/** Where a spreadsheet, by its locale, may start a new cell. */
const OTHER_SEPARATOR = /[;\t]/;

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;

function plainText(code: Code): string {
  const kind = kindOfCode(code);
  if (kind !== TRIPLE) return kind === BLANK ? `_:${valueOfCode(code)}` : valueOfCode(code);
  const parts = partsOfTriple(code).map((part) =>
    kindOfCode(part) === LITERAL ? quoted(valueOfCode(part)) : plainText(part),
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

  row(cells: readonly (Code | undefined)[]): string {
    return line(cells.map((code) => (code ? this.cell(code) : '')));
  }

  finish(): string {
    return '';
  }

  private cell(code: Code): string {
    // A signed number is no formula, and should stay a number.
    const isNumber = this.escapeFormulas && Number.isFinite(numericOfCode(code)?.approximate);
    return this.field(plainText(code), this.escapeFormulas && !isNumber);
  }

  private field(text: string, isGuarded = this.escapeFormulas): string {
    const safe = isGuarded ? escapeFormula(text) : text;
    return NEEDS_QUOTES.test(safe) || (isGuarded && OTHER_SEPARATOR.test(safe)) ? quoted(safe) : safe;
  }
}
