/** The functions on dates and times. Fields are those of the value's own time zone. */
import { durationValue, momentValue } from '../calendar.js';
import { type FunctionDefinition, type Family, unary } from '../evaluator.js';
import { stringValue } from '../text.js';
import { exactValue, integerValue, isMoment, type Value } from '../value.js';
import { wholeDecimal } from '../xsd/decimal.js';
import { type Field, fieldsOf, type Moment, offsetSeconds, parseMoment, yearOf } from '../xsd/moment.js';

/** A function of the dates and times that have the field `needed`; by default, of all. */
function field(read: (moment: Moment) => Value | undefined, needed?: Field): FunctionDefinition {
  return unary((value) => {
    const { type } = value;
    const applies = isMoment(type) && (!needed || fieldsOf(type).includes(needed));
    return applies ? read(parseMoment(value.text, type)) : undefined;
  });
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
  year: field(year, 'year'),
  month: field(({ clock }) => integerValue(clock.getUTCMonth() + 1), 'month'),
  day: field(({ clock }) => integerValue(clock.getUTCDate()), 'day'),
  hours: field(({ clock }) => integerValue(clock.getUTCHours()), 'time'),
  minutes: field(({ clock }) => integerValue(clock.getUTCMinutes()), 'time'),
  seconds: field(({ second }) => exactValue(second, 'decimal'), 'time'),
  timezone: field(timezone),
  tz: field(({ zone }) => stringValue(zone)),
};
