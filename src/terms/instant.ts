/** The values of XSD's date literals. Queries read them by the thousand, so no `Date` or capture is made for one. */
import type { EncodedTerm } from './encoded-term.js';

const DAY = String.raw`-?(?:\d{4}|[1-9]\d{4,5})-\d\d-\d\d`;
const TIME = String.raw`T\d\d:\d\d:\d\d(?:\.\d+)?`;
const ZONE = String.raw`(?:Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))`;
const WELL_FORMED = new RegExp(
  `^#date(?: ${DAY}${ZONE}?|Time ${DAY}${TIME}${ZONE}?|TimeStamp ${DAY}${TIME}${ZONE})$`,
);

const DAY_MS = 86_400_000;
/** How far from 1970 a `Date` can be. */
export const MAX_DATE_MS = 8.64e15;
const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const DAYS_FROM_YEAR_0_TO_1970 = 719_528;

/**
 * Whole milliseconds since 1970 for a well-formed `xsd:date`, `xsd:dateTime` or `xsd:dateTimeStamp` that a `Date`
 * can hold; undefined for every other term. A date is its first instant. A value without a time zone is read as
 * UTC, so that the stored order does not depend on where the device is.
 */
export function instantOfTerm(term: EncodedTerm): number | undefined {
  if (!WELL_FORMED.test(term)) return undefined;
  const start = term.indexOf(' ') + 1;
  const yearEnd = term.indexOf('-', start + 1);
  const dayEnd = yearEnd + '-mm-dd'.length;
  const zoneStart = startOfZone(term, dayEnd);
  const isShort = yearEnd === start + 4;
  const year = isShort
    ? 100 * twoDigits(term, start) + twoDigits(term, start + 2)
    : Number(term.slice(start, yearEnd));
  const midnight = DAY_MS * daysSince1970(year, twoDigits(term, yearEnd + 1), twoDigits(term, yearEnd + 4));
  const time = zoneStart === dayEnd ? 0 : timeOfDay(term, dayEnd + 1, zoneStart);
  const instant = midnight + time - zoneOffset(term, zoneStart);
  return Math.abs(midnight) <= MAX_DATE_MS && Math.abs(instant) <= MAX_DATE_MS ? instant : undefined;
}

/** The digits that a date's or a time's seconds have beyond the millisecond. As texts, they sort by value. */
export function subMillisecondsOf(term: EncodedTerm): string {
  return /\.\d{3}(\d*[1-9])/.exec(term)?.[1] ?? '';
}

function twoDigits(term: EncodedTerm, at: number): number {
  return 10 * (term.charCodeAt(at) - 0x30) + (term.charCodeAt(at + 1) - 0x30);
}

/** The term's length if it has no zone. */
function startOfZone(term: EncodedTerm, dayEnd: number): number {
  if (term.endsWith('Z')) return term.length - 1;
  const at = term.length - '+hh:mm'.length;
  return at >= dayEnd && (term[at] === '+' || term[at] === '-') ? at : term.length;
}

/** NaN for a day that the calendar lacks. */
function daysSince1970(year: number, month: number, day: number): number {
  const leapDay = year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0) ? 1 : 0;
  const before = DAYS_BEFORE_MONTH[month - 1] + (month > 2 ? leapDay : 0);
  const through = DAYS_BEFORE_MONTH[month] + (month >= 2 ? leapDay : 0);
  if (!(day >= 1 && day <= through - before)) return NaN;
  const earlierLeapDays = Math.ceil(year / 4) - Math.ceil(year / 100) + Math.ceil(year / 400);
  return 365 * year + earlierLeapDays + before + day - 1 - DAYS_FROM_YEAR_0_TO_1970;
}

/** NaN for a time that the clock lacks. */
function timeOfDay(term: EncodedTerm, from: number, to: number): number {
  const hour = twoDigits(term, from);
  const minute = twoDigits(term, from + 3);
  const second = twoDigits(term, from + 6);
  const milliseconds = millisecondsOf(term, from + 6, to);
  const valid =
    hour === 24
      ? minute + milliseconds === 0 && !subMillisecondsOf(term)
      : hour < 24 && minute < 60 && second < 60;
  return valid ? (hour * 60 + minute) * 60_000 + milliseconds : NaN;
}

function millisecondsOf(term: EncodedTerm, from: number, to: number): number {
  const whole = 1000 * twoDigits(term, from);
  if (to === from + 'ss'.length) return whole;
  if (to >= from + 'ss.sss'.length)
    return whole + 10 * twoDigits(term, from + 3) + term.charCodeAt(from + 5) - 0x30;
  return whole + Number(term.slice(from + 3, to).padEnd(3, '0'));
}

function zoneOffset(term: EncodedTerm, at: number): number {
  if (at >= term.length - 1) return 0;
  const minutes = twoDigits(term, at + 1) * 60 + twoDigits(term, at + 4);
  return (term[at] === '-' ? -minutes : minutes) * 60_000;
}
