/** Arithmetic operators and the functions on numbers. */
import { add, divide, multiply, subtract } from '../arithmetic.js';
import { durationTypeOf, durationValue } from '../calendar.js';
import { binary, type Family, unary } from '../evaluator.js';
import {
  exactValue,
  floatingValue,
  integerValue,
  isExact,
  isFloating,
  isSafeInteger,
  type Value,
} from '../value.js';
import { ceiling, type Decimal, floor, negate, round } from '../xsd/decimal.js';
import { negateDuration } from '../xsd/duration.js';

/** A function whose result has the primitive type of its argument. */
function keepingType(onDouble: (number: number) => number, onDecimal: (decimal: Decimal) => Decimal) {
  return (value: Value): Value | undefined => {
    const { type } = value;
    if (isSafeInteger(value)) return integerValue(onDouble(value.number));
    if (isFloating(type)) return floatingValue(onDouble(value.number), type);
    return isExact(type) ? exactValue(onDecimal(value.decimal), type) : undefined;
  };
}

const identity = keepingType(
  (number) => number,
  (decimal) => decimal,
);
const opposite = keepingType((number) => -number, negate);

export const NUMBERS: Family = {
  '+': binary(add),
  '-': binary(subtract),
  '*': binary(multiply),
  '/': binary(divide),
  uplus: unary((value) => (value.type === 'duration' ? value : identity(value))),
  uminus: unary((value) =>
    value.type === 'duration'
      ? durationValue(negateDuration(value.duration), durationTypeOf(value))
      : opposite(value),
  ),
  abs: unary(keepingType(Math.abs, (decimal) => (decimal.units < 0n ? negate(decimal) : decimal))),
  ceil: unary(keepingType(Math.ceil, ceiling)),
  floor: unary(keepingType(Math.floor, floor)),
  round: unary(keepingType(Math.round, round)),
};
