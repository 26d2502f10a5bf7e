/** The calendar fields of dates and times: `xsd:dateTime`, and the types that have some of its fields. */
import { encodeXsd } from '../../../terms/encoded-term.js';
import { CYCLE_MS } from '../../../terms/first-instant.js';
import { instantOfTerm } from '../../../terms/instant.js';
import { add, type Decimal, floor, formatDecimal, parseDecimal, subtract, wholeDecimal } from './decimal.js';
import type { Duration } from './duration.js';

export type Field = 'year' | 'month' | 'day' | 'time';

const FIELDS_OF = {
  dateTime: ['year', 'month', 'day', 'time'],
  date: ['year', 'month', 'day'],
  gYearMonth: ['year', 'month'],
  gYear: ['year'],
  gMonthDay: ['month', 'day'],
  gMonth: ['month'],
  gDay: ['day'],
  time: ['time'],
} satisfies Record<string, Field[]>;

export type MomentType = keyof typeof FIELDS_OF;

export const MOMENT_TYPES = Object.keys(FIELDS_OF) as MomentType[];

export function fieldsOf(type: MomentType): readonly Field[] {
  return FIELDS_OF[type];
}

/** A `Date` cannot hold every year, but the calendar repeats every 400. So whole cycles are counted apart. */
export interface Moment {
  readonly cycles: bigint;
  /** But for the cycles, its UTC fields are what the clock shows in the moment's own zone, to the minute. */
  readonly clock: Date;
  readonly second: Decimal;
  /** As written, or `''`. */
  readonly zone: string;
}

const CYCLE_MONTHS = 400 * 12;
const CYCLE_SECONDS = CYCLE_MS / 1000n;

const DATE_TIME = /^(-?\d+)-(\d\d)-(\d\d)(?:T(\d\d):(\d\d):([\d.]+))?(.*)$/;
const ZONE = /(?:Z|[+-]\d\d:\d\d)?$/;

/** Makes the text of a date or a dateTime. As in XPath, a value without a year lies in 1972, which is a leap year. */
function completed(text: string, type: MomentType): string {
  const beforeZone = (from: number, missing: string): string =>
    text.slice(from).replace(ZONE, `${missing}$&`);
  switch (type) {
    case 'gYearMonth':
      return beforeZone(0, '-01');
    case 'gYear':
      return beforeZone(0, '-01-01');
    case 'gMonthDay':
      return `1972${text.slice(1)}`;
    case 'gMonth':
      return `1972${beforeZone(1, '-01')}`;
    case 'gDay':
      return `1972-12${text.slice(2)}`;
    case 'time':
      // All times are of one day, of which 24:00:00 is the start.
      return `1972-12-${text.startsWith('24') ? 30 : 31}T${text}`;
    default:
      return text;
  }
}

/** The instant by which a literal of a type without a year is compared. Undefined if it is ill-formed. */
export function instantOfYearless(text: string, type: MomentType): number | undefined {
  if (type === 'time') return instantOfTerm(encodeXsd(completed(text, type), 'dateTime'));
  const hasDashes = text.startsWith(type === 'gDay' ? '---' : '--');
  return hasDashes ? instantOfTerm(encodeXsd(completed(text, type), 'date')) : undefined;
}

/** Reads a well-formed literal. */
export function parseMoment(text: string, type: MomentType): Moment {
  const [, year, month, day, hour = 0, minute = 0, second = '0', zone] = DATE_TIME.exec(
    completed(text, type),
  )!;
  const isNear = year.length <= 5;
  const clock = new Date(0);
  clock.setUTCFullYear(Number(isNear ? year : BigInt(year) % 400n), Number(month) - 1, Number(day));
  clock.setUTCHours(Number(hour), Number(minute));
  return { cycles: isNear ? 0n : BigInt(year) / 400n, clock, second: parseDecimal(second), zone };
}

export function yearOf({ cycles, clock }: Moment): bigint {
  return 400n * cycles + BigInt(clock.getUTCFullYear());
}

/** The canonical form of the fields that the type has. */
export function formatMoment(moment: Moment, type: MomentType): string {
  const { zone } = moment;
  return fieldsText(moment, type) + (offsetSeconds(zone) ? zone : zone && 'Z');
}

const pad = (field: number | bigint, width = 2): string => String(field).padStart(width, '0');

function fieldsText(moment: Moment, type: MomentType): string {
  const { clock, second } = moment;
  const number = yearOf(moment);
  const year = number < 0n ? `-${pad(-number, 4)}` : pad(number, 4);
  const [month, day] = [pad(clock.getUTCMonth() + 1), pad(clock.getUTCDate())];
  const seconds = formatDecimal(second).replace(/^\d(?!\d)/, '0$&');
  const time = `${pad(clock.getUTCHours())}:${pad(clock.getUTCMinutes())}:${seconds}`;
  switch (type) {
    case 'dateTime':
      return `${year}-${month}-${day}T${time}`;
    case 'date':
      return `${year}-${month}-${day}`;
    case 'gYearMonth':
      return `${year}-${month}`;
    case 'gYear':
      return year;
    case 'gMonthDay':
      return `--${month}-${day}`;
    case 'gMonth':
      return `--${month}`;
    case 'gDay':
      return `---${day}`;
    case 'time':
      return time;
  }
}

/** How far a zone is ahead of UTC. No zone counts as UTC. */
export function offsetSeconds(zone: string): number {
  const seconds = Number(zone.slice(1, 3)) * 3600 + Number(zone.slice(4)) * 60;
  return zone[0] === '-' ? -seconds : seconds;
}

export function secondsBetween(from: Moment, to: Moment): Decimal {
  const clocks = (to.clock.getTime() - from.clock.getTime()) / 1000;
  const zones = offsetSeconds(to.zone) - offsetSeconds(from.zone);
  const units = (to.cycles - from.cycles) * CYCLE_SECONDS + BigInt(clocks - zones);
  return add({ units, scale: 0 }, subtract(to.second, from.second));
}

/** Adds the months first, where a day that the new month lacks becomes its last day. */
export function addDuration(moment: Moment, { months, seconds }: Duration): Moment {
  const clock = new Date(moment.clock);
  clock.setUTCMonth(clock.getUTCMonth() + (months % CYCLE_MONTHS));
  if (clock.getUTCDate() !== moment.clock.getUTCDate()) clock.setUTCDate(0);
  const total = add(moment.second, seconds);
  const whole = floor(total).units;
  const rest = Number(whole % CYCLE_SECONDS);
  const minutes = Math.floor(rest / 60);
  clock.setUTCMinutes(clock.getUTCMinutes() + minutes);
  return {
    cycles: moment.cycles + BigInt(months) / BigInt(CYCLE_MONTHS) + whole / CYCLE_SECONDS,
    clock,
    second: add(wholeDecimal(rest - 60 * minutes), subtract(total, { units: whole, scale: 0 })),
    zone: moment.zone,
  };
}
