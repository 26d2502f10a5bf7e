/** Where a date lies in time, whatever its year and its precision. The stored order depends on this. */
import { type EncodedTerm, encodeXsd } from './encoded-term.js';
import { instantOfTerm, subMillisecondsOf } from './instant.js';

/** A year has at most 200 digits, which keeps its instant a finite double. */
const YEAR_FIRST = /^#(date(?:Time(?:Stamp)?)?|gYear(?:Month)?) (-?)(0\d{3}|[1-9]\d{3,199})(?!\d)/;

/** The calendar repeats every 400 years, which have 146,097 days. */
export const CYCLE_MS = 12_622_780_800_000n;

/**
 * The double nearest to the whole milliseconds from 1970 to the start of a well-formed `xsd:dateTime`,
 * `xsd:dateTimeStamp`, `xsd:date`, `xsd:gYearMonth` or `xsd:gYear`. Undefined for every other term.
 */
export function firstInstantOf(term: EncodedTerm): number | undefined {
  const instant = exactInstantOf(term);
  return instant === undefined ? undefined : Number(instant);
}

/**
 * Negative, zero or positive as `a` starts before, with or after `b`, exactly. It decides where `firstInstantOf` is
 * the same for both. Times without a year then differ at most beyond the millisecond, so it takes those too.
 */
export function compareCloseInstants(a: EncodedTerm, b: EncodedTerm): number {
  const [x, y] = [subMillisecondsOf(a), subMillisecondsOf(b)];
  return (
    Number(BigInt(exactInstantOf(a) ?? 0) - BigInt(exactInstantOf(b) ?? 0)) || (x < y ? -1 : Number(x > y))
  );
}

function exactInstantOf(term: EncodedTerm): number | bigint | undefined {
  const instant = instantOfTerm(term);
  if (instant !== undefined) return instant;
  const [start, type, sign, digits] = YEAR_FIRST.exec(term) ?? [];
  if (start === undefined) return undefined;

  // The same day of a year that has the same place in the cycle, and that a `Date` can hold.
  const standIn = 2000 + (Number(sign + digits.slice(-4)) % 400);
  const rest = term.slice(start.length);
  // A year lacks "-mm-dd" before its zone, and a month lacks "-dd".
  const zoneAt = type === 'gYear' ? 0 : 3;
  const within = instantOfTerm(
    type[0] === 'g'
      ? encodeXsd(standIn + rest.slice(0, zoneAt) + '-01-01'.slice(zoneAt) + rest.slice(zoneAt), 'date')
      : encodeXsd(standIn + rest, type),
  );
  if (within === undefined) return undefined;
  return ((BigInt(sign + digits) - BigInt(standIn)) / 400n) * CYCLE_MS + BigInt(within);
}
