/** The values of XSD's date literals. */
import type { Code } from './code.js';

const DATE = /^#(date|dateTime|dateTimeStamp) (-?(?:\d{4}|[1-9]\d{4,5}))-(\d\d)-(\d\d)/;
const TIME_AND_ZONE = /^(?:T(\d\d):(\d\d):(\d\d(?:\.\d+)?))?(Z|[+-](?:(?:0\d|1[0-3]):[0-5]\d|14:00))?$/;
const MAX_DATE_MS = 8.64e15;

/**
 * Milliseconds since 1970 for a well-formed `xsd:date`, `xsd:dateTime` or `xsd:dateTimeStamp` that a `Date` can
 * hold; undefined for every other code. A date is its first instant. A value without a time zone is read as UTC,
 * so that the stored order does not depend on where the device is.
 */
export function instantOfCode(code: Code): number | undefined {
  const date = DATE.exec(code);
  const rest = date && TIME_AND_ZONE.exec(code.slice(date[0].length));
  if (!rest) return undefined;
  const [, type, year, month, day] = date;
  const [, hour, minute, second, zone] = rest;
  if ((type === 'date') !== (hour === undefined) || (type === 'dateTimeStamp' && !zone)) return undefined;

  const midnight = new Date(0);
  midnight.setUTCFullYear(Number(year), Number(month) - 1, Number(day));
  if (midnight.getUTCMonth() !== Number(month) - 1) return undefined;
  const time = hour === undefined ? 0 : timeOfDay(Number(hour), Number(minute), second);
  if (time === undefined) return undefined;
  const instant = midnight.getTime() + time - zoneOffset(zone);
  return Math.abs(instant) <= MAX_DATE_MS ? instant : undefined;
}

function timeOfDay(hour: number, minute: number, second: string): number | undefined {
  // Shifting the point in the text keeps "1.001" at exactly 1001.
  const milliseconds = Number(`${second}e3`);
  const valid = hour === 24 ? minute === 0 && milliseconds === 0 : hour < 24 && minute < 60 && second < '60';
  return valid ? (hour * 60 + minute) * 60_000 + milliseconds : undefined;
}

function zoneOffset(zone: string | undefined): number {
  if (!zone || zone === 'Z') return 0;
  const minutes = Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4));
  return (zone[0] === '-' ? -minutes : minutes) * 60_000;
}
