/** Conversions between literals and JavaScript's own values. */
import type * as RDF from '@rdfjs/types';
import { describe, excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { encodeTyped } from '../encoded-term.js';
import { isTerm, literal } from './factory.js';
import { instantOfTerm } from '../instant.js';
import { numericOfTerm, numericType } from '../numeric.js';
import { XSD_NS } from '../namespaces.js';
import { xsd } from './vocabulary.js';
import { isBuiltIn } from './realms.js';

/** A JavaScript value that may stand for a literal. */
export type NativeValue = string | number | bigint | boolean | Date;

const ISO_LENGTH = '2000-01-01T00:00:00.000Z'.length;

export function isNativeValue(value: unknown): value is NativeValue {
  const type = typeof value;
  return (
    type === 'string' ||
    type === 'number' ||
    type === 'bigint' ||
    type === 'boolean' ||
    isBuiltIn(value, 'Date')
  );
}

/**
 * The literal for a value: `xsd:string`, `xsd:integer` for a bigint or a safe integer, `xsd:double` for any other
 * number, `xsd:boolean`, or `xsd:dateTime` in UTC. A term is returned as it is.
 */
export function toTerm(value: NativeValue): RDF.Literal;
export function toTerm<T extends RDF.Term>(value: T | NativeValue): T | RDF.Literal;
export function toTerm(value: RDF.Term | NativeValue): RDF.Term {
  if (typeof value === 'string') return literal(value);
  if (typeof value === 'boolean') return literal(String(value), xsd.boolean);
  if (typeof value === 'bigint' || Number.isSafeInteger(value)) return literal(String(value), xsd.integer);
  if (typeof value === 'number') return literal(String(value).replace('Infinity', 'INF'), xsd.double);
  if (isBuiltIn(value, 'Date')) return dateTimeLiteral(value);
  if (isTerm(value)) return value;
  throw new SixfoldError(
    'INVALID_TERM',
    `A literal is made from a string, number, bigint, boolean or Date, not from ${describe(value)}.`,
  );
}

function dateTimeLiteral(date: Date): RDF.Literal {
  if (Number.isNaN(date.getTime())) throw new SixfoldError('INVALID_TERM', 'An invalid Date has no literal.');
  const text = date.toISOString();
  // Outside the years 0 to 9999, toISOString pads to six digits and adds a plus sign; XSD allows neither.
  return literal(
    text.length === ISO_LENGTH ? text : text.replace(/^(?:\+|(-))0{0,2}(?=\d{4})/, '$1'),
    xsd.dateTime,
  );
}

/**
 * The value of a literal: a number for XSD's numeric types (a bigint for an integer that a number cannot hold), a
 * boolean, a `Date` for dates, and the lexical form for all others. An ill-formed literal is `INVALID_TERM`.
 *
 * @example
 * console.log(fromTerm(literal('07', xsd.short))); // 7
 */
export function fromTerm(term: RDF.Term): NativeValue {
  if (!isTerm(term) || term.termType !== 'Literal') {
    const got = isTerm(term) ? `a ${term.termType}` : describe(term);
    throw new SixfoldError('INVALID_TERM', `fromTerm takes a literal, not ${got}.`);
  }
  const datatype = term.datatype.value;
  const name = datatype.startsWith(XSD_NS) ? datatype.slice(XSD_NS.length) : '';
  const value = valueOf(term.value, name);
  if (value !== undefined) return value;
  throw new SixfoldError('INVALID_TERM', `${excerpt(term.value)} is not a valid xsd:${name}.`);
}

function valueOf(text: string, xsdName: string): NativeValue | undefined {
  if (xsdName === 'boolean')
    return /^(?:true|1)$/.test(text) || (/^(?:false|0)$/.test(text) ? false : undefined);
  if (numericType(xsdName)) {
    const numeric = numericOfTerm(encodeTyped(text, XSD_NS + xsdName));
    const unsafe = numeric?.type === 'integer' && !Number.isSafeInteger(numeric.approximate);
    return unsafe ? BigInt(text) : numeric?.approximate;
  }
  if (/^date(?:Time(?:Stamp)?)?$/.test(xsdName)) {
    const instant = instantOfTerm(encodeTyped(text, XSD_NS + xsdName));
    return instant === undefined ? undefined : new Date(instant);
  }
  return text;
}
