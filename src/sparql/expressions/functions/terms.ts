/** The functions that test terms, take them apart and make them. What they make can always be stored. */
import { resolveUnchecked } from '../../../iri/resolve.js';
import {
  type EncodedTerm,
  datatypeOfTerm,
  DIR_LANG_STRING,
  type Direction,
  directionOfTerm,
  encodeIri,
  LANG_STRING,
  encodeLangString,
  languageOfTerm,
  depthOfTerm,
  partsOfTriple,
  encodeTriple,
  encodeTyped,
} from '../../../terms/encoded-term.js';
import { hasScheme, iriProblem, isLanguageTag, MAX_TRIPLE_DEPTH } from '../../../terms/grammar.js';
import { binary, type FunctionDefinition, type Family, unary, variadic } from '../evaluator.js';
import { checkedValue, stringValue } from '../text.js';
import { booleanValue, isLiteral, isNumeric, type Value, valueOf } from '../value.js';

function predicate(holds: (value: Value) => boolean): FunctionDefinition {
  return unary((value) => booleanValue(holds(value)));
}

function onLiteral(apply: (term: EncodedTerm) => Value): FunctionDefinition {
  return unary((value) => (isLiteral(value.type) ? apply(value.term) : undefined));
}

function partOfTriple(position: number): FunctionDefinition {
  return unary((value) =>
    value.type === 'triple' ? valueOf(partsOfTriple(value.term)[position]) : undefined,
  );
}

/** The function STR. */
export function lexicalForm(value: Value): Value | undefined {
  if (value.type === 'string') return value;
  return value.type === 'blank' || value.type === 'triple' ? undefined : stringValue(value.text);
}

function toIri(value: Value, baseIri: string | undefined): Value | undefined {
  if (value.type !== 'string') return value.type === 'iri' ? value : undefined;
  const iri = baseIri && !hasScheme(value.text) ? resolveUnchecked(value.text, baseIri) : value.text;
  return iriProblem(iri) ? undefined : checkedValue(encodeIri(iri));
}

function withDatatype(lexical: Value, datatype: Value): Value | undefined {
  if (lexical.type !== 'string' || datatype.type !== 'iri') return undefined;
  if (datatype.text === LANG_STRING || datatype.text === DIR_LANG_STRING) return undefined;
  return checkedValue(encodeTyped(lexical.text, datatype.text));
}

function withLanguage(lexical: Value, tag: Value, direction?: Direction): Value | undefined {
  if (lexical.type !== 'string' || tag.type !== 'string' || !isLanguageTag(tag.text)) return undefined;
  return checkedValue(encodeLangString(lexical.text, tag.text, direction));
}

function withDirection([lexical, tag, { type, text }]: Value[]): Value | undefined {
  return type === 'string' && (text === 'ltr' || text === 'rtl')
    ? withLanguage(lexical, tag, text)
    : undefined;
}

function toTriple([subject, predicate, object]: Value[]): Value | undefined {
  if ((subject.type !== 'iri' && subject.type !== 'blank') || predicate.type !== 'iri') return undefined;
  if (depthOfTerm(object.term) >= MAX_TRIPLE_DEPTH) return undefined;
  return checkedValue(encodeTriple(subject.term, predicate.term, object.term));
}

const isIri = predicate(({ type }) => type === 'iri');
const iri: FunctionDefinition = (args, environment) =>
  unary((value) => toIri(value, environment.baseIri))(args, environment);

export const TERMS: Family = {
  isiri: isIri,
  isuri: isIri,
  isblank: predicate(({ type }) => type === 'blank'),
  isliteral: predicate(({ type }) => isLiteral(type)),
  isnumeric: predicate(({ type }) => isNumeric(type)),
  istriple: predicate(({ type }) => type === 'triple'),
  haslang: predicate(({ type }) => type === 'langString'),
  haslangdir: predicate(({ term }) => directionOfTerm(term) !== ''),
  str: unary(lexicalForm),
  lang: onLiteral((term) => stringValue(languageOfTerm(term))),
  langdir: onLiteral((term) => stringValue(directionOfTerm(term))),
  datatype: onLiteral((term) => valueOf(encodeIri(datatypeOfTerm(term)))),
  subject: partOfTriple(0),
  predicate: partOfTriple(1),
  object: partOfTriple(2),
  iri,
  uri: iri,
  strdt: binary(withDatatype),
  strlang: binary(withLanguage),
  strlangdir: variadic(3, 3, withDirection),
  triple: variadic(3, 3, toTriple),
};
