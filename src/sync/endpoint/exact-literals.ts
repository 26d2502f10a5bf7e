/**
 * Virtuoso's results round a double or a float to six digits, and write a boolean as 0 or 1. A rounded value is wrong
 * in the store, and no update can name it. So a query asks for these literals a second time, as text. Where the answer
 * is exact anyway, the two agree and nothing changes.
 */
import type { Variable } from '../../sparql/algebra.js';
import { shortest } from '../../sparql/expressions/xsd/floating.js';
import { type EncodedTerm, encodeXsd, valueOfTerm, xsdNameOfTerm } from '../../terms/encoded-term.js';
import { numericOfTerm } from '../../terms/numeric.js';
import { XSD_NS } from '../../terms/namespaces.js';

const [DOUBLE, FLOAT, BOOLEAN] = ['double', 'float', 'boolean'].map((name) => `<${XSD_NS}${name}>`);

/** The variables of the further columns for a variable, in the order that `exactLiteral` takes them. */
export const exactVariables = (variable: Variable): Variable[] => [`${variable}__text`, `${variable}__rest`];

export function exactColumns(variable: Variable): string {
  const [text, rest] = exactVariables(variable);
  const isInexact = `isLiteral(${variable}) && DATATYPE(${variable}) IN (${DOUBLE}, ${FLOAT}, ${BOOLEAN})`;
  const isFinite = `isNumeric(${variable}) && DATATYPE(${variable}) = ${DOUBLE} && ${variable} > -1e308 && ${variable} < 1e308`;
  // STR gives sixteen digits, and some doubles need seventeen. The server can still tell what is left over.
  return (
    `(IF(${isInexact}, STR(${variable}), ?__unbound) AS ${text}) ` +
    `(IF(${isFinite}, STR(${variable} - ${DOUBLE}(STR(${variable}))), ?__unbound) AS ${rest})`
  );
}

export function exactLiteral(
  term: EncodedTerm,
  text: EncodedTerm | undefined,
  rest: EncodedTerm | undefined,
): EncodedTerm {
  if (text === undefined) return term;
  const lexical = valueOfTerm(text);
  if (xsdNameOfTerm(term) === 'boolean')
    return /^(true|false)$/.test(lexical) ? encodeXsd(lexical, 'boolean') : term;

  const shown = numericOfTerm(term);
  const sum = Number(lexical) + (Number(rest && valueOfTerm(rest)) || 0);
  if (!shown || !Number.isFinite(shown.approximate) || Number.isNaN(sum)) return term;
  if (shown.type === 'float')
    return Math.fround(sum) === shown.approximate
      ? term
      : encodeXsd(String(shortest(Math.fround(sum), 'float')), 'float');
  // Rounded to sixteen digits, the largest double is too large for one.
  const value = Math.max(-Number.MAX_VALUE, Math.min(sum, Number.MAX_VALUE));
  return shown.type !== 'double' || value === shown.approximate ? term : encodeXsd(String(value), 'double');
}
