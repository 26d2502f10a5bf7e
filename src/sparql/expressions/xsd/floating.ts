/** The lexical forms of computed `xsd:float` and `xsd:double` values. */

export type FloatingType = 'float' | 'double';

/** The double with the fewest digits that stands for this value of `type`: 0.1 for the float 0.100000001… */
export function shortest(number: number, type: FloatingType): number {
  if (type === 'double' || number === 0 || !Number.isFinite(number)) return number;
  for (let digits = 1; ; digits++) {
    const candidate = Number(number.toPrecision(digits));
    if (Math.fround(candidate) === number) return candidate;
  }
}

/** As XPath casts to a string: plain from a millionth up to a million, and otherwise like `1.0E6`. */
export function formatFloating(number: number, type: FloatingType): string {
  if (!Number.isFinite(number)) return String(number).replace('Infinity', 'INF');
  if (number === 0) return Object.is(number, -0) ? '-0' : '0';
  const short = shortest(number, type);
  if (Math.abs(short) >= 1e-6 && Math.abs(short) < 1e6) return String(short);
  const [mantissa, exponent] = short.toExponential().split('e');
  return `${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`;
}
