/** The values of XSD's numeric literals. */
import { type EncodedTerm, encodeXsd } from './encoded-term.js';

const INTEGER = /^[+-]?\d+$/;
const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)$/;
const FLOATING = /^(?:[+-]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?|INF)|NaN)$/;

type Bounds = readonly [min: bigint | number, max: bigint | number];

const signed = (bits: bigint): Bounds => [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n];
const unsigned = (bits: bigint): Bounds => [0, 2n ** bits - 1n];

/** By local name: `xsd:integer` and the types derived from it. */
export const INTEGER_TYPES: ReadonlyMap<string, Bounds> = new Map([
  ['integer', [-Infinity, Infinity]],
  ['long', signed(64n)],
  ['int', signed(32n)],
  ['short', signed(16n)],
  ['byte', signed(8n)],
  ['unsignedLong', unsigned(64n)],
  ['unsignedInt', unsigned(32n)],
  ['unsignedShort', unsigned(16n)],
  ['unsignedByte', unsigned(8n)],
  ['nonNegativeInteger', [0, Infinity]],
  ['positiveInteger', [1, Infinity]],
  ['nonPositiveInteger', [-Infinity, 0]],
  ['negativeInteger', [-Infinity, -1]],
]);

export type NumericType = 'integer' | 'decimal' | 'float' | 'double';

interface Numeric {
  readonly type: NumericType;
  /** The nearest double. Rounding keeps order, so values that differ here need no closer look. */
  readonly approximate: number;
  readonly lexical: string;
}

/** The primitive type of the XSD datatype with this local name, if it is numeric. */
export function numericType(xsdName: string): NumericType | undefined {
  if (xsdName === 'decimal' || xsdName === 'float' || xsdName === 'double') return xsdName;
  return INTEGER_TYPES.has(xsdName) ? 'integer' : undefined;
}

export function encodeInteger(integer: number): EncodedTerm {
  return encodeXsd(String(integer), 'integer');
}

/** The value of a well-formed numeric literal; undefined for every other term. */
export function numericOfTerm(term: EncodedTerm): Numeric | undefined {
  if (term[0] !== '#') return undefined;
  const space = term.indexOf(' ');
  const name = term.slice(1, space);
  const type = numericType(name);
  if (!type) return undefined;
  const lexical = term.slice(space + 1);
  if (type === 'float' || type === 'double') {
    if (!FLOATING.test(lexical)) return undefined;
    const value = Number(lexical.replace('INF', 'Infinity'));
    return { type, approximate: type === 'float' ? Math.fround(value) : value, lexical };
  }
  if (!(type === 'decimal' ? DECIMAL : INTEGER).test(lexical)) return undefined;
  const approximate = Number(lexical);
  if (type === 'integer') {
    const [min, max] = INTEGER_TYPES.get(name)!;
    const size = Math.abs(approximate);
    const value = size > 2 ** 53 && size <= 2 ** 64 ? BigInt(lexical) : approximate;
    if (value < min || value > max) return undefined;
  }
  return { type, approximate, lexical };
}

/**
 * Negative, zero or positive as `a` is below, equal to or above `b`; NaN if either is NaN. Integers and decimals
 * compare exactly with each other, and as doubles with floating-point values.
 */
export function compareNumerics(a: Numeric, b: Numeric): number {
  if (a.approximate !== b.approximate) return a.approximate - b.approximate;
  return isExact(a) && isExact(b) ? compareDecimals(a.lexical, b.lexical) : 0;
}

function isExact({ type }: Numeric): boolean {
  return type === 'integer' || type === 'decimal';
}

/** Compares digit by digit, which stays linear however long the numbers are. */
function compareDecimals(a: string, b: string): number {
  const [signA, wholeA, fractionA] = decimalParts(a);
  const [signB, wholeB, fractionB] = decimalParts(b);
  if (signA !== signB) return signA - signB;
  const wholeLength = Math.max(wholeA.length, wholeB.length);
  const fractionLength = Math.max(fractionA.length, fractionB.length);
  const digitsA = wholeA.padStart(wholeLength, '0') + fractionA.padEnd(fractionLength, '0');
  const digitsB = wholeB.padStart(wholeLength, '0') + fractionB.padEnd(fractionLength, '0');
  return digitsA === digitsB ? 0 : digitsA < digitsB ? -signA : signA;
}

function decimalParts(lexical: string): [sign: number, whole: string, fraction: string] {
  const [whole, fraction = ''] = lexical.replace(/^[+-]/, '').split('.');
  const sign = !/[1-9]/.test(lexical) ? 0 : lexical[0] === '-' ? -1 : 1;
  return [sign, whole, fraction];
}
