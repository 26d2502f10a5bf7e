/** The four operators on numbers, with XPath's type promotion. */
import { calendarDifference, calendarSum } from './calendar.js';
import {
  exactValue,
  floatingValue,
  integerValue,
  isExact,
  isNumeric,
  isSafeInteger,
  type Value,
} from './value.js';
import * as decimals from './xsd/decimal.js';

type Arithmetic = (a: Value, b: Value) => Value | undefined;

/** Applies `operate` in the floating-point type to which two numbers are promoted. */
function inFloatingPoint(a: Value, b: Value, operate: (a: number, b: number) => number): Value {
  return a.type === 'double' || b.type === 'double'
    ? floatingValue(operate(a.number, b.number), 'double')
    : floatingValue(operate(Math.fround(a.number), Math.fround(b.number)), 'float');
}

/** An operator that gives an integer for two integers. */
function operator(
  onDoubles: (a: number, b: number) => number,
  onDecimals: (a: decimals.Decimal, b: decimals.Decimal) => decimals.Decimal,
  onOthers?: Arithmetic,
): Arithmetic {
  return (a, b) => {
    if (isSafeInteger(a) && isSafeInteger(b)) {
      const result = onDoubles(a.number, b.number);
      if (Number.isSafeInteger(result)) return integerValue(result);
    }
    if (isExact(a.type) && isExact(b.type)) {
      return exactValue(onDecimals(a.decimal, b.decimal), a.type === b.type ? a.type : 'decimal');
    }
    return isNumeric(a.type) && isNumeric(b.type) ? inFloatingPoint(a, b, onDoubles) : onOthers?.(a, b);
  };
}

export const add = operator((a, b) => a + b, decimals.add, calendarSum);
export const subtract = operator((a, b) => a - b, decimals.subtract, calendarDifference);
export const multiply = operator((a, b) => a * b, decimals.multiply);

export function divide(a: Value, b: Value): Value | undefined {
  if (isExact(a.type) && isExact(b.type)) {
    const quotient = decimals.divide(a.decimal, b.decimal);
    return quotient && exactValue(quotient, 'decimal');
  }
  return isNumeric(a.type) && isNumeric(b.type) ? inFloatingPoint(a, b, (x, y) => x / y) : undefined;
}
