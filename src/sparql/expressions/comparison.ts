/** What `=` and `<` mean. Undefined is a type error. */
import { compareCodePoints } from '../../terms/code-points.js';
import { annotationOfTerm, partsOfTriple } from '../../terms/encoded-term.js';
import { compareCloseInstants } from '../../terms/first-instant.js';
import { compareNumerics } from '../../terms/numeric.js';
import { isExact, isLiteral, isMoment, isNumeric, isSafeInteger, type Value, valueOf } from './value.js';
import { compareDecimals } from './xsd/decimal.js';

/** Two literals are unequal only if that is known: an opaque one might have any value but a tagged string. */
export function areEqual(a: Value, b: Value): boolean | undefined {
  const { type } = a;
  const other = b.type;
  if (isNumeric(type) && isNumeric(other)) return compareNumbers(a, b) === 0;
  if (type !== other) {
    if (type !== 'opaque' && other !== 'opaque') return false;
    const known = type === 'opaque' ? other : type;
    return isLiteral(known) && known !== 'langString' ? undefined : false;
  }
  switch (type) {
    case 'iri':
    case 'blank':
    case 'string':
    case 'langString':
      return a.term === b.term;
    case 'opaque':
      return a.term === b.term || undefined;
    case 'triple':
      return areTriplesEqual(a, b);
    default:
      return compare(a, b) === 0;
  }
}

function areTriplesEqual(a: Value, b: Value): boolean | undefined {
  const [x, y] = [partsOfTriple(a.term), partsOfTriple(b.term)];
  return x[0] === y[0] && x[1] === y[1] && areEqual(valueOf(x[2]), valueOf(y[2]));
}

/** Negative, zero or positive as `a` is below, equal to or above `b`; NaN if either is NaN. */
export function compare(a: Value, b: Value): number | undefined {
  const { type } = a;
  if (isNumeric(type)) return isNumeric(b.type) ? compareNumbers(a, b) : undefined;
  if (type !== b.type) return undefined;
  switch (type) {
    case 'string':
      return compareCodePoints(a.term, b.term);
    case 'langString':
      return annotationOfTerm(a.term) === annotationOfTerm(b.term)
        ? compareCodePoints(a.term, b.term)
        : undefined;
    case 'boolean':
      return a.number - b.number;
    case 'dateTime':
    case 'date':
      return compareMoments(a, b);
    case 'duration':
      return compareDurations(a, b);
    default:
      return isMoment(type) ? compareMoments(a, b) : undefined;
  }
}

/** For two dates or times of one type. */
export function compareMoments(a: Value, b: Value): number {
  return a.number - b.number || (a.term === b.term ? 0 : compareCloseInstants(a.term, b.term));
}

function compareNumbers(a: Value, b: Value): number {
  let x = a.number;
  let y = b.number;
  if (isExact(a.type) && isExact(b.type)) {
    if (x !== y) return x - y;
    return isSafeInteger(a) && isSafeInteger(b) ? 0 : compareDigits(a.text, b.text);
  }
  if (a.type !== 'double' && b.type !== 'double') {
    x = Math.fround(x);
    y = Math.fround(y);
  }
  return x === y ? 0 : x - y;
}

/** Compares the lexical forms of two decimals by value, however long they are. */
export function compareDigits(a: string, b: string): number {
  if (a === b) return 0;
  return compareNumerics(
    { type: 'decimal', approximate: 0, lexical: a },
    { type: 'decimal', approximate: 0, lexical: b },
  );
}

/** A month has no fixed length, so there is no order where the months and the seconds disagree. */
function compareDurations({ duration: a }: Value, { duration: b }: Value): number | undefined {
  const months = a.months - b.months;
  const seconds = compareDecimals(a.seconds, b.seconds);
  return months * seconds < 0 ? undefined : months || seconds;
}
