import type * as RDF from '@rdfjs/types';
// Not the package's index, whose CommonJS helpers every app would download.
import { DataFactory } from 'rdf-data-factory/lib/DataFactory.js';
import { describe } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { newScope } from '../random-label.js';

// A store outlives the page, so a bare counter would give yesterday's labels to today's blank nodes.
export const factory: RDF.DataFactory & Required<Pick<RDF.DataFactory, 'variable'>> = new DataFactory({
  blankNodePrefix: newScope(),
});

/** The term for an IRI. */
export function namedNode<Iri extends string = string>(iri: Iri): RDF.NamedNode<Iri> {
  return factory.namedNode(iri);
}

/** A blank node. Without a label it is distinct from all others, also from those of earlier page loads. */
export function blankNode(label?: string): RDF.BlankNode {
  return factory.blankNode(label);
}

/**
 * A literal: plain, with a language tag (lower-cased), with a tag and a base direction, or with a datatype.
 *
 * @example
 * console.log(literal('Wien', 'de').language, literal('1815', xsd.gYear).value); // de 1815
 */
export function literal(
  value: string,
  languageOrDatatype?: string | RDF.NamedNode | RDF.DirectionalLanguage,
): RDF.Literal {
  if (!languageOrDatatype) return factory.literal(value);
  if (typeof languageOrDatatype === 'string') return factory.literal(value, languageOrDatatype.toLowerCase());
  if (isTerm(languageOrDatatype)) return factory.literal(value, languageOrDatatype);
  const { language, direction } = languageOrDatatype;
  if (typeof language !== 'string') {
    const problem = `A literal takes a language or a datatype, not ${describe(languageOrDatatype)}.`;
    throw new SixfoldError('INVALID_TERM', problem);
  }
  return factory.literal(value, { language: language.toLowerCase(), direction });
}

/** A variable. As a matcher it accepts every term. */
export function variable(name: string): RDF.Variable {
  return factory.variable(name);
}

/** The term that stands for the default graph. */
export function defaultGraph(): RDF.DefaultGraph {
  return factory.defaultGraph();
}

/** A quad or, with no graph and used as an object, a triple term. */
export function quad(
  subject: RDF.Quad_Subject,
  predicate: RDF.Quad_Predicate,
  object: RDF.Quad_Object,
  graph?: RDF.Quad_Graph,
): RDF.Quad {
  return factory.quad(subject, predicate, object, graph);
}

const TERM_TYPES = new Set(['NamedNode', 'BlankNode', 'Literal', 'Variable', 'DefaultGraph', 'Quad']);

/** Whether a value is a term, whichever RDF/JS factory made it. */
export function isTerm(value: unknown): value is RDF.Term {
  return typeof value === 'object' && value !== null && TERM_TYPES.has((value as RDF.Term).termType);
}
