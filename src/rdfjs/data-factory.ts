import type * as RDF from '@rdfjs/types';
import { copyQuad, copyTerm } from '../terms/objects/copy.js';
import { blankNode, defaultGraph, literal, namedNode, quad, variable } from '../terms/objects/factory.js';

type CompleteFactory = Required<RDF.DataFactory>;

/**
 * An RDF/JS `DataFactory`, for libraries that ask for one. Its methods work unbound. A blank node without a label is
 * distinct from all others, also from those of earlier page loads.
 */
export const dataFactory: CompleteFactory = {
  namedNode,
  blankNode,
  literal,
  variable,
  defaultGraph,
  quad,
  fromTerm: ((original: RDF.Term) => copyTerm(original)) as CompleteFactory['fromTerm'],
  fromQuad: (original) => copyQuad(original),
};
