/** A spreadsheet runs a cell that starts with one of these signs; some skip spaces or take the full-width forms. */
const FORMULA_START = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

/** The text, behind an apostrophe if a spreadsheet might run it. */
export function escapeFormula(text: string): string {
  return FORMULA_START.test(text) ? `'${text}` : text;
}
