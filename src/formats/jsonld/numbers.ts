import { XSD_NS } from '../../terms/namespaces.js';

const DOUBLE = `${XSD_NS}double`;

/** An integer that a double would round. */
export class LongInteger {
  constructor(readonly digits: string) {}
}

/** A JSON number as a lexical form and a datatype (JSON-LD 1.1 API, section 8.6). */
export function numberLiteral(value: number | LongInteger, datatype?: string): [string, string] {
  const isLong = value instanceof LongInteger;
  if (datatype !== DOUBLE && (isLong || (Number.isInteger(value) && Math.abs(value) < 1e21))) {
    return [isLong ? value.digits : value.toFixed(0), datatype ?? `${XSD_NS}integer`];
  }
  const [mantissa, exponent] = (isLong ? Number(value.digits) : value).toExponential().split('e');
  return [`${mantissa}${mantissa.includes('.') ? '' : '.0'}E${Number(exponent)}`, datatype ?? DOUBLE];
}
