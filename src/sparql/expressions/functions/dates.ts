/** The functions on dates and times. Fields are those of the value's own time zone. */
import { durationValue, momentValue } from '../calendar.js';
import { type FunctionDefinition, type Family, unary } from '../evaluator.js';
import { stringValue } from '../text.js';
import { exactValue, integerValue, isMoment, type Value } from '../value.js';
import { wholeDecimal } from '../xsd/decimal.js';
import { type Field, fieldsOf, type Moment, offsetSeconds, parseMoment, yearOf } from '../xsd/moment.js';

/**
 * A function of the dates and times that have the field `needed`; by default, of all. `digits` says from where up to where
 * a date with a year of four digits has the result, unless its time is 24:00 and so of the next day.
 */
function field(
  read: (moment: Moment) => Value | undefined,
  needed?: Field,
  digits?: [number, number],
): FunctionDefinition {
  return unary((value) => {
    const { type, text } = value;
    if (digits && (type === 'dateTime' || (type === 'date' && needed !== 'time'))) {
      const isAsWritten = text[4] === '-' && !(text[11] === '2' && text[12] === '4');
      if (isAsWritten) return integerValue(integerAt(text, digits[0], digits[1]));
    }
    const applies = isMoment(type) && (!needed || fieldsOf(type).includes(needed));
    return applies ? read(parseMoment(text, type)) : undefined;
  });
}

function integerAt(text: string, from: number, to: number): number {
  let integer = 0;
  for (let at = from; at < to; at++) integer = 10 * integer + text.charCodeAt(at) - 0x30;
  return integer;
}

function year(moment: Moment): Value {
  return moment.cycles === 0n
    ? integerValue(moment.clock.getUTCFullYear())
    : exactValue({ units: yearOf(moment), scale: 0 }, 'integer');
}

function timezone({ zone }: Moment): Value | undefined {
  if (!zone) return undefined;
  return durationValue({ months: 0, seconds: wholeDecimal(offsetSeconds(zone)) }, 'dayTimeDuration');
}

export const DATES: Family = {
  now:
    (_args, { now }) =>
    () =>
      momentValue(parseMoment(now.toISOString(), 'dateTime'), 'dateTime'),
  year: field(year, 'year', [0, 4]),
  month: field(({ clock }) => integerValue(clock.getUTCMonth() + 1), 'month', [5, 7]),
  day: field(({ clock }) => integerValue(clock.getUTCDate()), 'day', [8, 10]),
  hours: field(({ clock }) => integerValue(clock.getUTCHours()), 'time', [11, 13]),
  minutes: field(({ clock }) => integerValue(clock.getUTCMinutes()), 'time', [14, 16]),
  seconds: field(({ second }) => exactValue(second, 'decimal'), 'time'),
  timezone: field(timezone),
  tz: field(({ zone }) => stringValue(zone)),
};
