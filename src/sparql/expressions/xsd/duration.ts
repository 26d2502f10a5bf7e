/** The values of `xsd:duration` and its two subtypes. */
import { add, type Decimal, formatDecimal, negate, parseDecimal, truncate } from './decimal.js';

/** The two parts never have opposite signs. */
export interface Duration {
  readonly months: number;
  readonly seconds: Decimal;
}

export const DURATION_TYPES = ['duration', 'yearMonthDuration', 'dayTimeDuration'] as const;
export type DurationType = (typeof DURATION_TYPES)[number];

const DURATION =
  /^(-)?P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?)S)?)?$/;

/** A longer literal has no value here, which keeps comparisons within the digit limit of decimals. */
const MAX_LENGTH = 1000;

export function parseDuration(text: string, type: DurationType): Duration | undefined {
  const match = text.length <= MAX_LENGTH && DURATION.exec(text);
  if (!match) return undefined;
  if (type === 'yearMonthDuration' && /[DT]/.test(text)) return undefined;
  if (type === 'dayTimeDuration' && (match[2] || match[3])) return undefined;
  const [, minus, years = 0, months = 0, days = 0, hours = 0, minutes = 0, seconds = '0'] = match;
  const units = ((BigInt(days) * 24n + BigInt(hours)) * 60n + BigInt(minutes)) * 60n;
  const duration = {
    months: Number(years) * 12 + Number(months),
    seconds: add({ units, scale: 0 }, parseDecimal(seconds)),
  };
  if (!Number.isSafeInteger(duration.months)) return undefined;
  return minus ? negateDuration(duration) : duration;
}

export function negateDuration({ months, seconds }: Duration): Duration {
  return { months: -months, seconds: negate(seconds) };
}

/** The canonical form. */
export function formatDuration(duration: Duration, type: DurationType): string {
  if (duration.months < 0 || duration.seconds.units < 0n)
    return `-${formatDuration(negateDuration(duration), type)}`;
  const { months, seconds } = duration;
  const minutes = truncate(seconds).units / 60n;
  const rest = formatDecimal(add(seconds, { units: minutes * -60n, scale: 0 }));
  const date = part(Math.floor(months / 12), 'Y') + part(months % 12, 'M') + part(minutes / 1440n, 'D');
  const time = part((minutes / 60n) % 24n, 'H') + part(minutes % 60n, 'M') + part(rest, 'S');
  if (date || time) return `P${date}${time && `T${time}`}`;
  return type === 'yearMonthDuration' ? 'P0M' : 'PT0S';
}

function part(amount: number | bigint | string, unit: string): string {
  return String(amount) === '0' ? '' : `${amount}${unit}`;
}
