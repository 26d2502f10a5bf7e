/** The order of ORDER BY, MIN and MAX. */
import { partsOfTriple } from '../../terms/encoded-term.js';
import { compareCodePoints } from '../../terms/code-points.js';
import { compareDigits, compareMoments } from './comparison.js';
import { isExact, isFloating, isSafeInteger, type Value, valueOf, type ValueKind } from './value.js';
import { compareDecimals, formatDecimal, parseDecimal } from './xsd/decimal.js';

const RANKS: Record<ValueKind, number> = {
  blank: 0,
  iri: 1,
  integer: 2,
  decimal: 2,
  float: 2,
  double: 2,
  dateTime: 3,
  date: 4,
  gYearMonth: 5,
  gYear: 6,
  gMonthDay: 7,
  gMonth: 8,
  gDay: 9,
  time: 10,
  duration: 11,
  boolean: 12,
  string: 13,
  langString: 13,
  opaque: 14,
  triple: 15,
};

/** A total preorder in which `a` comes first wherever `a < b` is true. Unbound comes before everything. */
export function compareValues(a: Value | undefined, b: Value | undefined): number {
  if (a === b) return 0;
  if (a === undefined) return -1;
  if (b === undefined) return 1;
  const { type } = a;
  if (type !== b.type && RANKS[type] !== RANKS[b.type]) return RANKS[type] - RANKS[b.type];
  switch (type) {
    case 'iri':
    case 'blank':
      return compareCodePoints(a.term, b.term);
    case 'string':
    case 'langString':
    case 'opaque':
      return compareCodePoints(a.text, b.text) || compareCodePoints(a.term, b.term);
    case 'integer':
    case 'decimal':
    case 'float':
    case 'double':
      return orderNumbers(a, b);
    case 'duration':
      return a.duration.months - b.duration.months || compareDecimals(a.duration.seconds, b.duration.seconds);
    case 'triple':
      return orderTriples(a, b);
    case 'boolean':
      return a.number - b.number;
    default:
      return compareMoments(a, b);
  }
}

/**
 * NaN comes first. Type promotion would make one double equal to two different decimals, which is not
 * transitive, so among numbers with the same nearest double a floating-point one stands for its shortest digits.
 */
function orderNumbers(a: Value, b: Value): number {
  const x = a.number;
  const y = b.number;
  if (x < y) return -1;
  if (x > y) return 1;
  if (x !== y) return Number(Number.isNaN(y)) - Number(Number.isNaN(x));
  if ((isSafeInteger(a) && isSafeInteger(b)) || (isFloating(a.type) && isFloating(b.type))) return 0;
  if (!Number.isFinite(x) && isFloating(a.type)) return Math.sign(x);
  if (!Number.isFinite(y) && isFloating(b.type)) return -Math.sign(y);
  return compareDigits(digitsOf(a), digitsOf(b));
}

function digitsOf(value: Value): string {
  return isExact(value.type) ? value.text : formatDecimal(parseDecimal(String(value.number)));
}

function orderTriples(a: Value, b: Value): number {
  const x = partsOfTriple(a.term).map(valueOf);
  const y = partsOfTriple(b.term).map(valueOf);
  return compareValues(x[0], y[0]) || compareValues(x[1], y[1]) || compareValues(x[2], y[2]);
}
