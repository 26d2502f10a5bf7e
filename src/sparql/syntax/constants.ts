/** The codes of the terms that a request spells out. */
import { excerpt } from '../../errors/describe.js';
import {
  type EncodedTerm,
  DIR_LANG_STRING,
  type Direction,
  encodeIri,
  LANG_STRING,
  encodeLangString,
  encodeString,
  encodeTriple,
  encodeTyped,
} from '../../terms/encoded-term.js';
import { isLanguageTag, MAX_TERM_LENGTH } from '../../terms/grammar.js';
import { Fault } from './fault.js';
import { overLimit } from './limits.js';
import type { Prologue } from './prologue.js';
import type * as Tree from './tree.js';

export function constantCode(term: Tree.TermIri | Tree.TermLiteral, prologue: Prologue): EncodedTerm {
  return term.subType === 'namedNode'
    ? encodeIri(prologue.iri(term))
    : checkLength(literalCode(term, prologue));
}

/** Undefined where the term has a variable or a blank node in it, or is a triple term that RDF does not allow. */
export function groundCode(term: Tree.Term, prologue: Prologue): EncodedTerm | undefined {
  if (term.subType === 'variable' || term.subType === 'blankNode') return undefined;
  if (term.subType !== 'triple') return constantCode(term, prologue);
  if (term.subject.subType !== 'namedNode') return undefined;
  const subject = constantCode(term.subject, prologue);
  const predicate = groundCode(term.predicate, prologue);
  const object = predicate && groundCode(term.object, prologue);
  return predicate && object && checkLength(encodeTriple(subject, predicate, object));
}

function literalCode(term: Tree.TermLiteral, prologue: Prologue): EncodedTerm {
  const { value, langOrIri } = term;
  if (langOrIri === undefined) return encodeString(value);
  if (typeof langOrIri === 'string') {
    const [language, direction = '', ...rest] = langOrIri.split('--');
    if (isLanguageTag(language) && rest.length === 0)
      return encodeLangString(value, language, direction as Direction);
    throw new Fault(`${excerpt(langOrIri)} is not a language tag.`, term);
  }
  const datatype = prologue.iri(langOrIri);
  if (datatype !== LANG_STRING && datatype !== DIR_LANG_STRING) return encodeTyped(value, datatype);
  throw new Fault('A literal of this datatype is written with a language tag.', term);
}

function checkLength(term: EncodedTerm): EncodedTerm {
  if (term.length > MAX_TERM_LENGTH) throw overLimit(MAX_TERM_LENGTH, 'characters in one term');
  return term;
}
