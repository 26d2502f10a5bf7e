/** The functions on dates and times. Fields are those of the value's own time zone. */
import { durationValue, momentValue } from '../calendar.js';
import { type FunctionDefinition, type Family, unary } from '../evaluator.js';
import { stringValue } from '../text.js';
import { exactValue, integerValue, isMoment, type Value } from '../value.js';
import { wholeDecimal } from '../xsd/decimal.js';
import { hasClock, type Moment, type MomentType, offsetSeconds, parseMoment } from '../xsd/moment.js';

/** A field that every type of moment has, except `lackedBy`. */
function field(read: (moment: Moment) => Value | undefined, lackedBy?: MomentType): FunctionDefinition {
  return unary((value) => {
    const moment = isMoment(value.type) && value.type !== lackedBy ? parseMoment(value.text) : undefined;
    return moment && hasClock(moment) ? read(moment) : undefined;
  });
}

function timezone({ zone }: Moment): Value | undefined {
  if (!zone) return undefined;
  return durationValue({ months: 0, seconds: wholeDecimal(offsetSeconds(zone)) }, 'dayTimeDuration');
}

export const DATES: Family = {
  now:
    (_args, { now }) =>
    () =>
      momentValue(parseMoment(now.toISOString()), 'dateTime'),
  year: field(({ clock }) => integerValue(clock.getUTCFullYear()), 'time'),
  month: field(({ clock }) => integerValue(clock.getUTCMonth() + 1), 'time'),
  day: field(({ clock }) => integerValue(clock.getUTCDate()), 'time'),
  hours: field(({ clock }) => integerValue(clock.getUTCHours()), 'date'),
  minutes: field(({ clock }) => integerValue(clock.getUTCMinutes()), 'date'),
  seconds: field(({ second }) => exactValue(second, 'decimal'), 'date'),
  timezone: field(timezone),
  tz: field(({ zone }) => stringValue(zone)),
};
