/** The calendar fields of `xsd:dateTime`, `xsd:date` and `xsd:time` values. */
import { encodeXsd } from '../../../terms/encoded-term.js';
import { instantOfTerm } from '../../../terms/instant.js';
import { add, type Decimal, floor, formatDecimal, parseDecimal, subtract, wholeDecimal } from './decimal.js';
import type { Duration } from './duration.js';

export type MomentType = 'dateTime' | 'date' | 'time';

export interface Moment {
  /** The UTC fields of this date are what the clock shows in the moment's own zone, to the minute. */
  readonly clock: Date;
  readonly second: Decimal;
  /** As written, or `''`. */
  readonly zone: string;
}

const FIELDS = /^(?:(-?\d{4,})-(\d\d)-(\d\d)T?)?(?:(\d\d):(\d\d):([\d.]+))?(.*)$/;

/** As XPath does, this compares times on one day, of which 24:00:00 is the start. */
export function instantOfTime(text: string): number | undefined {
  return instantOfTerm(
    encodeXsd(`${text.startsWith('24') ? '1969-12-31' : '1970-01-01'}T${text}`, 'dateTime'),
  );
}

/** Reads a well-formed literal of any of the three types. */
export function parseMoment(text: string): Moment {
  const [, year, month = 1, day = 1, hour = 0, minute = 0, second = '0', zone] = FIELDS.exec(text)!;
  const clock = new Date(0);
  clock.setUTCFullYear(Number(year ?? 1970), Number(month) - 1, Number(day));
  clock.setUTCHours(year ? Number(hour) : Number(hour) % 24, Number(minute));
  return { clock, second: parseDecimal(second), zone };
}

/** False on the last day of `Date`'s range in a zone ahead of UTC, where only the instant is within the range. */
export function hasClock({ clock }: Moment): boolean {
  return !Number.isNaN(clock.getTime());
}

/** The result is ill-formed if the clock is outside the range of `Date`. */
export function formatMoment({ clock, second, zone }: Moment, type: MomentType): string {
  const pad = (field: number, width = 2) => String(field).padStart(width, '0');
  const year = clock.getUTCFullYear();
  const date = `${year < 0 ? '-' : ''}${pad(Math.abs(year), 4)}-${pad(clock.getUTCMonth() + 1)}-${pad(clock.getUTCDate())}`;
  const seconds = formatDecimal(second).replace(/^\d(?!\d)/, '0$&');
  const time = `${pad(clock.getUTCHours())}:${pad(clock.getUTCMinutes())}:${seconds}`;
  return (
    (type === 'date' ? date : type === 'time' ? time : `${date}T${time}`) +
    (offsetSeconds(zone) ? zone : zone && 'Z')
  );
}

/** How far a zone is ahead of UTC. No zone counts as UTC. */
export function offsetSeconds(zone: string): number {
  const seconds = Number(zone.slice(1, 3)) * 3600 + Number(zone.slice(4)) * 60;
  return zone[0] === '-' ? -seconds : seconds;
}

export function secondsBetween(from: Moment, to: Moment): Decimal {
  const clocks = (to.clock.getTime() - from.clock.getTime()) / 1000;
  const zones = offsetSeconds(to.zone) - offsetSeconds(from.zone);
  return add(wholeDecimal(clocks - zones), subtract(to.second, from.second));
}

/** Adds the months first, where a day that the new month lacks becomes its last day. */
export function addDuration(moment: Moment, { months, seconds }: Duration): Moment {
  const clock = new Date(moment.clock);
  clock.setUTCMonth(clock.getUTCMonth() + months);
  if (clock.getUTCDate() !== moment.clock.getUTCDate()) clock.setUTCDate(0);
  const total = add(moment.second, seconds);
  const minutes = Math.floor(Number(floor(total).units) / 60);
  clock.setUTCMinutes(clock.getUTCMinutes() + minutes);
  const second = Number.isFinite(minutes) ? subtract(total, wholeDecimal(minutes * 60)) : total;
  return { clock, second, zone: moment.zone };
}
