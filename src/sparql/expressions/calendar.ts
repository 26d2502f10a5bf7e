/** `+` and `-` on dates, times and durations, as XPath defines them. */
import { encodeXsd, xsdNameOfTerm } from '../../terms/encoded-term.js';
import { type Value, type ValueKind, valueOf } from './value.js';
import { add } from './xsd/decimal.js';
import { type Duration, type DurationType, formatDuration, negateDuration } from './xsd/duration.js';
import {
  addDuration,
  formatMoment,
  type Moment,
  type MomentType,
  parseMoment,
  secondsBetween,
} from './xsd/moment.js';

/** Undefined where the year has too many digits. */
export function momentValue(moment: Moment, type: MomentType): Value | undefined {
  const value = valueOf(encodeXsd(formatMoment(moment, type), type));
  return value.type === type ? value : undefined;
}

/** Undefined where no literal has this value. */
export function durationValue(duration: Duration, type: DurationType): Value | undefined {
  if (duration.months * Math.sign(Number(duration.seconds.units)) < 0) return undefined;
  const value = valueOf(encodeXsd(formatDuration(duration, type), type));
  return value.type === 'duration' ? value : undefined;
}

export function durationTypeOf(duration: Value): DurationType {
  return xsdNameOfTerm(duration.term) as DurationType;
}

export function calendarSum(a: Value, b: Value): Value | undefined {
  if (b.type === 'duration') return advance(a, b.duration, durationTypeOf(b));
  return a.type === 'duration' ? advance(b, a.duration, durationTypeOf(a)) : undefined;
}

export function calendarDifference(a: Value, b: Value): Value | undefined {
  if (b.type === 'duration') return advance(a, negateDuration(b.duration), durationTypeOf(b));
  if (!hasArithmetic(a.type) || a.type !== b.type) return undefined;
  const [from, to] = [parseMoment(b.text, a.type), parseMoment(a.text, a.type)];
  return durationValue({ months: 0, seconds: secondsBetween(from, to) }, 'dayTimeDuration');
}

function hasArithmetic(type: ValueKind): type is 'dateTime' | 'date' | 'time' {
  return type === 'dateTime' || type === 'date' || type === 'time';
}

function advance(start: Value, by: Duration, byType: DurationType): Value | undefined {
  const { type } = start;
  if (type === 'duration') {
    const { months, seconds } = start.duration;
    const sum = { months: months + by.months, seconds: add(seconds, by.seconds) };
    return durationValue(sum, durationTypeOf(start) === byType ? byType : 'duration');
  }
  if (!hasArithmetic(type) || (type === 'time' && byType === 'yearMonthDuration')) return undefined;
  return momentValue(addDuration(parseMoment(start.text, type), by), type);
}
