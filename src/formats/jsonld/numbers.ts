import { XSD_NS } from '../../terms/namespaces.js';

const DOUBLE = `${XSD_NS}double`;

/** An integer that a double would round, on its way through jsonld.js. */
export class LongInteger {
  /** Keeps the library from taking it for a JSON object. */
  readonly [Symbol.toStringTag] = 'LongInteger';

  constructor(readonly digits: string) {}

  /** The library replaces a scalar of unknown kind with the result of this. */
  toString(): this {
    return this;
  }

  /** A JSON literal holds doubles (RFC 8785). */
  toJSON(): number {
    return Number(this.digits);
  }
}

/** A JSON number as a lexical form and a datatype (JSON-LD 1.1 API, section 8.6). */
export function numberLiteral(value: number | LongInteger, datatype?: string): [string, string] {
  const isLong = value instanceof LongInteger;
  if (datatype !== DOUBLE && (isLong || (Number.isInteger(value) && Math.abs(value) < 1e21))) {
    return [isLong ? value.digits : value.toFixed(0), datatype ?? `${XSD_NS}integer`];
  }
  const [mantissa, exponent] = (isLong ? value.toJSON() : value).toExponential().split('e');
  return [`${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`, datatype ?? DOUBLE];
}
