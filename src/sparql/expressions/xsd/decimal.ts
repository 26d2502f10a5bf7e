/** Exact arithmetic on the values of `xsd:decimal` and `xsd:integer`. */
import { SixfoldError } from '../../../errors/error.js';

/** The number `units / 10 ** scale`. The scale is never negative. */
export interface Decimal {
  readonly units: bigint;
  readonly scale: number;
}

/** The most digits in an operand or a result. Longer numbers can still be stored, compared and sorted. */
export const MAX_DIGITS = 10_000;

/** A quotient keeps this many digits after the point, and at least this many significant ones. */
const QUOTIENT_DIGITS = 18;

const UNITS_ABOVE = 10n ** BigInt(MAX_DIGITS);
const UNITS_BELOW = -UNITS_ABOVE;

/** A double holds so few digits exactly. */
export const SHORT_DIGITS = 15;

/** The powers of ten that a double holds exactly. */
const POWERS = Array.from({ length: 23 }, (_, places) => 10n ** BigInt(places));
export const DOUBLE_POWERS = POWERS.map(Number);

function tooLong(): SixfoldError {
  return new SixfoldError('LIMIT', `A number in a calculation has more than ${MAX_DIGITS} digits.`);
}

function checked(units: bigint, scale: number): Decimal {
  if (scale > MAX_DIGITS || units >= UNITS_ABOVE || units <= UNITS_BELOW) throw tooLong();
  return { units, scale };
}

function shift(units: bigint, places: number): bigint {
  return places === 0 ? units : units * (POWERS[places] ?? 10n ** BigInt(places));
}

function digitsOf(units: bigint): string {
  return String(units < 0n ? -units : units);
}

function withoutTrailingZeros(digits: string): string {
  let end = digits.length;
  while (digits[end - 1] === '0') end--;
  return digits.slice(0, end);
}

export function wholeDecimal(integer: number): Decimal {
  return { units: BigInt(integer), scale: 0 };
}

/** Reads a well-formed decimal, or a finite number as JavaScript writes it. */
export function parseDecimal(text: string): Decimal {
  return parseShort(text) ?? parseAny(text);
}

/** Most decimals have no exponent, and so few digits that a double holds them all. */
function parseShort(text: string): Decimal | undefined {
  if (text.length > SHORT_DIGITS) return undefined;
  let units = 0;
  let scale = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    if (digit > 9) return undefined;
    if (digit >= 0) units = 10 * units + digit;
    else if (text[at] === '.') scale = text.length - at - 1;
  }
  for (; scale > 0 && units % 10 === 0; scale--) units /= 10;
  return { units: BigInt(text[0] === '-' ? -units : units), scale };
}

/** The nearest double of the number from `start` on, if that is short and has no sign, as most are. Otherwise NaN. */
export function plainNumber(text: string, start: number, mayHavePoint: boolean): number {
  if (text.length === start || text.length > start + SHORT_DIGITS) return NaN;
  let units = 0;
  let divisor = 0;
  for (let at = start; at < text.length; at++) {
    const digit = text.charCodeAt(at) - 0x30;
    divisor *= 10;
    if (digit >= 0 && digit <= 9) units = 10 * units + digit;
    else if (text[at] === '.' && mayHavePoint && at > start && divisor === 0) divisor = 1;
    else return NaN;
  }
  return units / (divisor || 1);
}

function parseAny(text: string): Decimal {
  const [mantissa, exponent = 0] = text.split('e');
  const [whole, written = ''] = mantissa.split('.');
  const fraction = withoutTrailingZeros(written);
  const digits = whole.replace(/^[+-]?0*/, '') + fraction;
  if (digits.length > MAX_DIGITS) throw tooLong();
  const units = text[0] === '-' ? -BigInt(digits) : BigInt(digits);
  const scale = fraction.length - Number(exponent);
  return scale < 0 ? checked(shift(units, -scale), 0) : checked(units, scale);
}

/** The canonical form of XSD 1.1: a whole number has no point. */
export function formatDecimal({ units, scale }: Decimal): string {
  if (scale === 0) return String(units);
  const digits = digitsOf(units).padStart(scale + 1, '0');
  const fraction = withoutTrailingZeros(digits.slice(-scale));
  return `${units < 0n ? '-' : ''}${digits.slice(0, -scale)}${fraction && `.${fraction}`}`;
}

/** The nearest double. */
export function approximate({ units, scale }: Decimal): number {
  const whole = Number(units);
  if (scale === 0) return whole;
  // The quotient of two exact doubles is rounded once, and so rightly.
  return Number.isSafeInteger(whole) && scale < DOUBLE_POWERS.length
    ? whole / DOUBLE_POWERS[scale]
    : Number(`${units}e-${scale}`);
}

export function negate({ units, scale }: Decimal): Decimal {
  return { units: -units, scale };
}

export function add(a: Decimal, b: Decimal): Decimal {
  const scale = Math.max(a.scale, b.scale);
  return checked(shift(a.units, scale - a.scale) + shift(b.units, scale - b.scale), scale);
}

export function subtract(a: Decimal, b: Decimal): Decimal {
  return add(a, negate(b));
}

export function multiply(a: Decimal, b: Decimal): Decimal {
  return checked(a.units * b.units, a.scale + b.scale);
}

/** Cuts the quotient off towards zero, and never before the dividend's last place. Undefined if `b` is zero. */
export function divide(a: Decimal, b: Decimal): Decimal | undefined {
  if (b.units === 0n) return undefined;
  const quotientAt = (scale: number) => shift(a.units, scale + b.scale - a.scale) / b.units;
  let scale = Math.max(QUOTIENT_DIGITS, a.scale);
  let units = quotientAt(scale);
  while (a.units !== 0n && (units < 0n ? -units : units) < POWERS[QUOTIENT_DIGITS - 1]) {
    scale += units === 0n ? QUOTIENT_DIGITS : QUOTIENT_DIGITS - digitsOf(units).length;
    units = quotientAt(scale);
  }
  for (let places = 16; places >= 1 && units % 10n === 0n; places /= 2) {
    for (; scale >= places && units % POWERS[places] === 0n; scale -= places) units /= POWERS[places];
  }
  return checked(units, scale);
}

export function compareDecimals(a: Decimal, b: Decimal): number {
  const scale = Math.max(a.scale, b.scale);
  return Math.sign(Number(shift(a.units, scale - a.scale) - shift(b.units, scale - b.scale)));
}

export function truncate({ units, scale }: Decimal): Decimal {
  return { units: units / shift(1n, scale), scale: 0 };
}

export function floor({ units, scale }: Decimal): Decimal {
  const one = shift(1n, scale);
  return { units: units / one - (units % one < 0n ? 1n : 0n), scale: 0 };
}

export function ceiling(decimal: Decimal): Decimal {
  return negate(floor(negate(decimal)));
}

/** A half goes towards positive infinity. */
export function round(decimal: Decimal): Decimal {
  return floor(add(decimal, { units: 5n, scale: 1 }));
}
