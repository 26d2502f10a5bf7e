/** Where a date lies in time, whatever its year and its precision. The stored order depends on this. */
import { type EncodedTerm, encodeXsd } from './encoded-term.js';
import { instantOfTerm } from './instant.js';

const YEAR_FIRST = /^#(date(?:Time(?:Stamp)?)?|gYear(?:Month)?) (-?)(0\d{3}|[1-9]\d{3,})(?!\d)/;

/** The calendar repeats every 400 years, which are this long. */
const CYCLE_MS = 146_097n * 86_400_000n;

/** A year of more digits is further away than any double can say. */
const MAX_YEAR_DIGITS = 310;

/**
 * The double nearest to the whole milliseconds from 1970 to the start of a well-formed `xsd:dateTime`,
 * `xsd:dateTimeStamp`, `xsd:date`, `xsd:gYearMonth` or `xsd:gYear`. Undefined for every other term.
 */
export function firstInstantOf(term: EncodedTerm): number | undefined {
  const instant = instantOfTerm(term);
  if (instant !== undefined) return Math.floor(instant);
  const [start, type, sign, digits] = YEAR_FIRST.exec(term) ?? [];
  if (start === undefined) return undefined;

  // The same day of a year that has the same place in the cycle, and that a `Date` can hold.
  const standIn = 2000 + (Number(sign + digits.slice(-4)) % 400);
  const rest = term.slice(start.length);
  const asDate = (month: string, zone: string): EncodedTerm =>
    encodeXsd(`${standIn}${month}-01${zone}`, 'date');
  const within = instantOfTerm(
    type === 'gYear'
      ? asDate('-01', rest)
      : type === 'gYearMonth'
        ? asDate(rest.slice(0, 3), rest.slice(3))
        : encodeXsd(standIn + rest, type),
  );
  if (within === undefined) return undefined;
  if (digits.length > MAX_YEAR_DIGITS) return sign ? -Infinity : Infinity;
  const cycles = (BigInt(sign + digits) - BigInt(standIn)) / 400n;
  return Number(cycles * CYCLE_MS + BigInt(Math.floor(within)));
}
