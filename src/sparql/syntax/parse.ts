/** The way into this folder: a recursive-descent parser from text to algebra. */
import { checkIriOption } from '../../terms/iri-option.js';
import { hasLoneSurrogate } from '../../terms/grammar.js';
import type { Query, Update } from '../algebra.js';
import { SyntaxFault } from './checks/fault.js';
import { MAX_REQUEST_LENGTH, overLimit } from './checks/limits.js';
import { readGroup } from './patterns.js';
import { type PrologueOptions, Prologue } from './prologue.js';
import { acceptQuery } from './query.js';
import { Tokens } from './lexer/tokens.js';
import { readUpdate } from './update.js';
import { VariableScope } from './checks/variable-scope.js';

const CACHE_ENTRIES = 64;
const LONGEST_CACHED = 16_384;

/** The most recently used comes last. */
const cache = new Map<string, Query | Update>();

/**
 * The algebra of a query or an update; a request with neither is an update without steps. Equal calls may share one
 * result. Throws `SYNTAX`, `LIMIT`, or `INVALID_ARGUMENT` for an option that is not an absolute IRI.
 */
export function parseRequest(text: string, options: PrologueOptions = {}): Query | Update {
  if (text.length > LONGEST_CACHED) return parse(text, options);
  const key = JSON.stringify([text, options.baseIri, options.prefixes]);
  const request = cache.get(key) ?? parse(text, options);
  cache.delete(key);
  cache.set(key, request);
  if (cache.size > CACHE_ENTRIES) cache.delete(cache.keys().next().value!);
  return request;
}

function parse(source: string, options: PrologueOptions): Query | Update {
  if (source.length > MAX_REQUEST_LENGTH) throw overLimit(MAX_REQUEST_LENGTH, 'characters');
  if (options.baseIri !== undefined) checkIriOption(options.baseIri, 'The option baseIri');
  for (const [prefix, iri] of Object.entries(options.prefixes ?? {}))
    checkIriOption(iri, `The prefix "${prefix}"`);
  const text = source.startsWith('\uFEFF') ? source.slice(1) : source;
  try {
    if (hasLoneSurrogate(text))
      throw new SyntaxFault('A lone surrogate is not a character.', text.search(/[\ud800-\udfff]/u));
    const tokens = new Tokens(text);
    const prologue = new Prologue(tokens, options);
    prologue.readDeclarations();
    const state = { tokens, prologue, scope: new VariableScope(), readGroup };
    return acceptQuery(state) ?? readUpdate(state);
  } catch (error) {
    throw error instanceof SyntaxFault ? error.in(text) : error;
  }
}
