/** Variables, IRIs and literals. */
import { excerpt } from '../../errors/describe.js';
import {
  type EncodedTerm,
  DIR_LANG_STRING,
  LANG_STRING,
  encodeLangString,
  encodeString,
  encodeTriple,
  encodeTyped,
  valueOfTerm,
} from '../../terms/encoded-term.js';
import { isLanguageTag, MAX_TERM_LENGTH } from '../../terms/grammar.js';
import { XSD_NS } from '../../terms/namespaces.js';
import { RDF_TYPE } from '../../terms/rdf-terms.js';
import type { TermOrVariable, Variable } from '../algebra.js';
import { SyntaxFault } from './checks/fault.js';
import { overLimit } from './checks/limits.js';
import type { ParserState } from './parser-state.js';
import { quotesAt, unescaped } from './lexer/terminals.js';
import type { Tokens } from './lexer/tokens.js';
import type { VariableAt } from './checks/variable-scope.js';

export function acceptVariable({ tokens, scope }: ParserState): Variable | undefined {
  return tokens.is('variable') ? scope.named(tokens.take().slice(1)) : undefined;
}

export function readVariable(state: ParserState): VariableAt {
  const offset = state.tokens.start;
  return { variable: acceptVariable(state) ?? fail(state, 'a variable'), offset };
}

export function readIri(state: ParserState, expected = 'an IRI'): EncodedTerm {
  return state.prologue.acceptIri() ?? fail(state, expected);
}

export function readIriOrVariable(state: ParserState): TermOrVariable {
  return acceptVariable(state) ?? readIri(state, 'a variable or an IRI');
}

/** An IRI, or `a`. */
export function readPredicate(state: ParserState, expected: string): EncodedTerm {
  return state.tokens.accept('a') ? RDF_TYPE : readIri(state, expected);
}

/** An IRI or a literal. */
export function acceptConstant(state: ParserState): EncodedTerm | undefined {
  const { tokens } = state;
  switch (tokens.kind) {
    case 'string':
      return checkLength(readLiteral(state));
    case 'number':
      return numberTerm(tokens.take());
    case 'TRUE':
    case 'FALSE':
      return encodeTyped(tokens.take().toLowerCase(), `${XSD_NS}boolean`);
    default:
      return state.prologue.acceptIri();
  }
}

export function numberTerm(lexicalForm: string): EncodedTerm {
  const type = /e/i.test(lexicalForm) ? 'double' : lexicalForm.includes('.') ? 'decimal' : 'integer';
  return checkLength(encodeTyped(lexicalForm, XSD_NS + type));
}

export function tripleTerm(subject: EncodedTerm, predicate: EncodedTerm, object: EncodedTerm): EncodedTerm {
  return checkLength(encodeTriple(subject, predicate, object));
}

export function readString(tokens: Tokens): string {
  if (!tokens.is('string')) throw tokens.unexpected('a string');
  const { length } = quotesAt(tokens.text, tokens.start);
  return unescaped(tokens.take().slice(length, -length));
}

/** For the end of a chain of `??`. */
export function fail({ tokens }: ParserState, expected: string): never {
  throw tokens.unexpected(expected);
}

function readLiteral(state: ParserState): EncodedTerm {
  const { tokens } = state;
  const { start } = tokens;
  const value = readString(tokens);
  if (tokens.is('language')) {
    const [language, direction = ''] = tokens.image().slice(1).toLowerCase().split('--');
    if (direction !== '' && direction !== 'ltr' && direction !== 'rtl')
      throw tokens.fault('A base direction is "ltr" or "rtl".');
    if (!isLanguageTag(language)) throw new SyntaxFault(`${excerpt(language)} is not a language tag.`, start);
    tokens.advance();
    return encodeLangString(value, language, direction);
  }
  if (!tokens.accept('^^')) return encodeString(value);
  const datatype = valueOfTerm(readIri(state));
  if (datatype !== LANG_STRING && datatype !== DIR_LANG_STRING) return encodeTyped(value, datatype);
  throw new SyntaxFault('A literal of this datatype is written with a language tag.', start);
}

function checkLength(term: EncodedTerm): EncodedTerm {
  if (term.length > MAX_TERM_LENGTH) throw overLimit(MAX_TERM_LENGTH, 'characters in one term');
  return term;
}
