/** The XSD constructor functions. Each gives the canonical form of its result. */
import { encodeIri, encodeXsd } from '../../../terms/encoded-term.js';
import { INTEGER_TYPES } from '../../../terms/numeric.js';
import { XSD_NS } from '../../../terms/namespaces.js';
import { durationTypeOf, durationValue, momentValue } from '../calendar.js';
import { type FunctionDefinition, type Family, unary } from '../evaluator.js';
import { stringValue } from '../text.js';
import {
  booleanValue,
  canonicalNumber,
  exactValue,
  floatingValue,
  isExact,
  isFloating,
  isMoment,
  isNumeric,
  truthOf,
  type Value,
  valueOf,
} from '../value.js';
import { type Decimal, parseDecimal, truncate, wholeDecimal } from '../xsd/decimal.js';
import { DURATION_TYPES, type DurationType, formatDuration } from '../xsd/duration.js';
import { type FloatingType, shortest } from '../xsd/floating.js';
import { fieldsOf, formatMoment, MOMENT_TYPES, type MomentType, parseMoment } from '../xsd/moment.js';
import { lexicalForm } from './terms.js';

type Conversion = (value: Value) => Value | undefined;

const INTEGER_SUBTYPES = [...INTEGER_TYPES.keys()].filter((name) => name !== 'integer');

/** A lexical form with the white space that XML allows around it. */
const PADDED = /^[ \t\r\n]*([^ \t\r\n]+)[ \t\r\n]*$/;

function hasNumber({ type }: Value): boolean {
  return isNumeric(type) || type === 'boolean';
}

function toText(value: Value): Value | undefined {
  const { type } = value;
  if (type === 'boolean') return stringValue(String(truthOf(value)));
  if (type === 'duration') return stringValue(formatDuration(value.duration, durationTypeOf(value)));
  if (isMoment(type)) return stringValue(formatMoment(parseMoment(value.text, type), type));
  return isNumeric(type) ? stringValue(canonicalNumber(value)) : lexicalForm(value);
}

function decimalOf(value: Value): Decimal | undefined {
  const { type, number } = value;
  if (isExact(type)) return value.decimal;
  if (!hasNumber(value) || !Number.isFinite(number)) return undefined;
  return isFloating(type) && !Number.isInteger(number)
    ? parseDecimal(String(shortest(number, type)))
    : wholeDecimal(number);
}

function toExact(type: 'integer' | 'decimal'): Conversion {
  return (value) => {
    const decimal = decimalOf(value);
    return decimal && exactValue(type === 'integer' ? truncate(decimal) : decimal, type);
  };
}

function toIntegerSubtype(name: string): Conversion {
  const toInteger = toExact('integer');
  return (value) => {
    const integer = toInteger(value);
    const narrowed = integer && valueOf(encodeXsd(integer.text, name));
    return narrowed?.type === 'integer' ? narrowed : undefined;
  };
}

function toFloating(type: FloatingType): Conversion {
  return (value) => (hasNumber(value) ? floatingValue(value.number, type) : undefined);
}

/** A cast drops fields. The only one that it makes up is the midnight of a date. */
function toMoment(type: MomentType): Conversion {
  return (value) => {
    const from = value.type;
    if (!isMoment(from)) return undefined;
    const castable =
      fieldsOf(type).every((field) => fieldsOf(from).includes(field)) ||
      (from === 'date' && type === 'dateTime');
    return castable ? momentValue(parseMoment(value.text, from), type) : undefined;
  };
}

function toDuration(type: DurationType): Conversion {
  return (value) => {
    if (value.type !== 'duration') return undefined;
    const months = type === 'dayTimeDuration' ? 0 : value.duration.months;
    const seconds = type === 'yearMonthDuration' ? wholeDecimal(0) : value.duration.seconds;
    return durationValue({ months, seconds }, type);
  };
}

/** A string is read as a literal of the target type before it is converted. */
function cast(name: string, convert: Conversion): [string, FunctionDefinition] {
  const read = ({ text }: Value) => valueOf(encodeXsd(PADDED.exec(text)?.[1] ?? '', name));
  return [encodeIri(XSD_NS + name), unary((value) => convert(value.type === 'string' ? read(value) : value))];
}

export const CASTS: Family = Object.fromEntries([
  [encodeIri(`${XSD_NS}string`), unary(toText)],
  cast('boolean', (value) => (hasNumber(value) ? booleanValue(truthOf(value)) : undefined)),
  ...(['integer', 'decimal'] as const).map((name) => cast(name, toExact(name))),
  ...INTEGER_SUBTYPES.map((name) => cast(name, toIntegerSubtype(name))),
  ...(['float', 'double'] as const).map((name) => cast(name, toFloating(name))),
  ...MOMENT_TYPES.map((name) => cast(name, toMoment(name))),
  ...DURATION_TYPES.map((name) => cast(name, toDuration(name))),
]);
