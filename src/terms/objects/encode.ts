/** Encodes terms from outside, refusing what the store cannot hold. */
import type * as RDF from '@rdfjs/types';
import { describe, excerpt } from '../../errors/describe.js';
import { hasCode, SixfoldError } from '../../errors/error.js';
import {
  encodeBlank,
  type EncodedTerm,
  DEFAULT_GRAPH,
  DIR_LANG_STRING,
  encodeIri,
  LANG_STRING,
  encodeLangString,
  encodeTriple,
  encodeTyped,
  XSD_STRING,
} from '../encoded-term.js';
import { isTerm } from './factory.js';
import {
  hasLoneSurrogate,
  iriProblem,
  isBlankLabel,
  isLanguageTag,
  MAX_TERM_LENGTH,
  MAX_TRIPLE_DEPTH,
} from '../grammar.js';
import { isNativeValue, toTerm } from './native.js';
import type { Position } from '../batch.js';

const ALLOWED: Record<Position, readonly string[]> = {
  subject: ['NamedNode', 'BlankNode'],
  predicate: ['NamedNode'],
  object: ['NamedNode', 'BlankNode', 'Literal', 'Quad'],
  graph: ['NamedNode', 'BlankNode', 'DefaultGraph'],
};

const NOUNS: Record<RDF.Term['termType'], string> = {
  NamedNode: 'An IRI',
  BlankNode: 'A blank node',
  Literal: 'A literal',
  Variable: 'A variable',
  DefaultGraph: 'The default graph',
  Quad: 'A triple term',
};

function invalid(message: string): SixfoldError {
  return new SixfoldError('INVALID_TERM', message);
}

/** The term that a caller means by `value`: itself or, as an object, a native value's literal. */
export function asTerm(value: unknown, position: Position): RDF.Term {
  if (isTerm(value)) return value;
  if (position === 'object' && isNativeValue(value)) return toTerm(value);
  const advice = typeof value === 'string' ? ' Wrap an IRI in namedNode().' : '';
  throw invalid(`The ${position} must be an RDF term, not ${describe(value)}.${advice}`);
}

/** Encodes a term that is to be stored at `position`. Throws `INVALID_TERM` or `LIMIT`. */
export function encodeTerm(value: unknown, position: Position): EncodedTerm {
  return checkLength(encodeAt(value, position, 0));
}

/** Encodes a term to look for. Undefined where no store could hold that term at `position`. */
export function encodeIfStorable(term: RDF.Term, position: Position): EncodedTerm | undefined {
  try {
    return encodeTerm(term, position);
  } catch (error) {
    if (hasCode(error, 'INVALID_TERM') || hasCode(error, 'LIMIT')) return undefined;
    throw error;
  }
}

function checkLength<Text extends string>(text: Text): Text {
  if (text.length <= MAX_TERM_LENGTH) return text;
  throw new SixfoldError(
    'LIMIT',
    `A term of ${text.length} characters is over the limit of ${MAX_TERM_LENGTH}.`,
  );
}

function encodeAt(value: unknown, position: Position, depth: number): EncodedTerm {
  const term = asTerm(value, position);
  if (!ALLOWED[position].includes(term.termType)) {
    throw invalid(`${NOUNS[term.termType]} cannot be the ${position} of a stored quad.`);
  }
  switch (term.termType) {
    case 'NamedNode':
      return encodeIri(checkedIri(term));
    case 'BlankNode':
      if (isBlankLabel(textOf(term))) return encodeBlank(term.value);
      throw invalid(`${excerpt(term.value)} is not a blank node label: use letters, digits, "_" and "-".`);
    case 'Literal':
      return encodeLiteral(term);
    case 'Quad':
      return encodeTripleTerm(term, depth + 1);
    default:
      return DEFAULT_GRAPH;
  }
}

function textOf(term: RDF.Term): string {
  const value: unknown = term.value;
  if (typeof value === 'string') return checkLength(value);
  throw invalid(`The value of a ${term.termType} must be a string, not ${describe(value)}.`);
}

function checkedIri(term: RDF.Term): string {
  const problem = iriProblem(textOf(term));
  if (problem) throw invalid(`The IRI ${excerpt(term.value)} ${problem}.`);
  return term.value;
}

function encodeLiteral(term: RDF.Literal): EncodedTerm {
  const text = textOf(term);
  const { language, direction } = term;
  if (hasLoneSurrogate(text)) throw invalid(`The literal ${excerpt(text)} holds a lone surrogate.`);
  if (language) {
    if (!isLanguageTag(language)) throw invalid(`${excerpt(String(language))} is not a language tag.`);
    if (direction && direction !== 'ltr' && direction !== 'rtl') {
      throw invalid(`A base direction is "ltr" or "rtl", not ${describe(direction)}.`);
    }
    return encodeLangString(text, language, direction || '');
  }
  const datatype = term.datatype ? checkedIri(term.datatype) : XSD_STRING;
  if (direction || datatype === LANG_STRING || datatype === DIR_LANG_STRING) {
    throw invalid(`The literal ${excerpt(text)} needs a language tag to go with its datatype or direction.`);
  }
  return encodeTyped(text, datatype);
}

function encodeTripleTerm(term: RDF.BaseQuad, depth: number): EncodedTerm {
  if (depth > MAX_TRIPLE_DEPTH) {
    throw new SixfoldError('LIMIT', `Triple terms may nest ${MAX_TRIPLE_DEPTH} deep at most.`);
  }
  if (term.graph && term.graph.termType !== 'DefaultGraph')
    throw invalid('A triple term cannot have a graph.');
  return encodeTriple(
    encodeAt(term.subject, 'subject', depth),
    encodeAt(term.predicate, 'predicate', depth),
    encodeAt(term.object, 'object', depth),
  );
}
