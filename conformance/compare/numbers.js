import { DataFactory } from 'n3';

const XSD = 'http://www.w3.org/2001/XMLSchema#';
const NUMERAL = /^(?:\+|(-))?(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?$/i;
const TYPES = new Set(['integer', 'decimal', 'float', 'double'].map((name) => XSD + name));

/** Gives numerals of one datatype and exactly one value the same lexical form. Other terms stay as they are. */
export function canonicalised(term) {
  const match = TYPES.has(term?.datatype?.value) && NUMERAL.exec(term.value);
  if (!match) return term;
  const [, sign = '', whole, fraction, exponent = 0] = match;
  const digits = (whole + fraction).replace(/0+$/, '');
  const power = Number(exponent) + whole.length - digits.length;
  return DataFactory.literal(sign + (digits ? `${BigInt(digits)}e${power}` : '0'), term.datatype);
}
