import type * as RDF from '@rdfjs/types';
import { describe } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { factory } from '../../terms/objects/factory.js';
import { MAX_TRIPLE_DEPTH } from '../../terms/grammar.js';

type UncheckedObject = Partial<Record<string, unknown>>;

export function asObject(value: unknown, what: string): UncheckedObject {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return value as UncheckedObject;
  throw new SixfoldError('SYNTAX', `${what} must be an object, not ${describe(value)}.`);
}

function textAt(term: UncheckedObject, key: string, fallback?: string): string {
  const text = term[key] ?? fallback;
  if (typeof text === 'string') return text;
  throw new SixfoldError('SYNTAX', `The "${key}" of a term must be a string, not ${describe(text)}.`);
}

/** The term that an object of SPARQL JSON results stands for. Whether it can be stored is not checked here. */
export function termOfJson(value: unknown, blankNode: (label: string) => RDF.BlankNode, depth = 0): RDF.Term {
  const term = asObject(value, 'A term');
  switch (term.type) {
    case 'uri':
      return factory.namedNode(textAt(term, 'value'));
    case 'bnode':
      return blankNode(textAt(term, 'value'));
    // Virtuoso writes `typed-literal`, as the format's first draft did.
    case 'literal':
    case 'typed-literal':
      return literalOfJson(term);
    case 'triple': {
      if (depth >= MAX_TRIPLE_DEPTH) {
        throw new SixfoldError('LIMIT', `Triple terms may nest ${MAX_TRIPLE_DEPTH} deep at most.`);
      }
      const { subject, predicate, object } = asObject(term.value, 'The value of a triple term');
      const [s, p, o] = [subject, predicate, object].map((part) => termOfJson(part, blankNode, depth + 1));
      return factory.quad(s as RDF.Quad_Subject, p as RDF.Quad_Predicate, o as RDF.Quad_Object);
    }
    default:
      throw new SixfoldError(
        'SYNTAX',
        `The type of a term must be uri, bnode, literal or triple, not ${describe(term.type)}.`,
      );
  }
}

function literalOfJson(term: UncheckedObject): RDF.Literal {
  const text = textAt(term, 'value');
  const language = textAt(term, 'xml:lang', '');
  const direction = textAt(term, 'its:dir', '') as 'ltr' | 'rtl' | '';
  if (language || direction) return factory.literal(text, { language, direction });
  const datatype = textAt(term, 'datatype', '');
  return factory.literal(text, datatype ? factory.namedNode(datatype) : undefined);
}
