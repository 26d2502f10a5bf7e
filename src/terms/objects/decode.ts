import type * as RDF from '@rdfjs/types';
import type { Batch } from '../batch.js';
import {
  type Annotation,
  annotationOfTerm,
  type EncodedTerm,
  datatypeOfTerm,
  directionOfTerm,
  languageOfTerm,
  partsOfTriple,
} from '../encoded-term.js';
import { factory } from './factory.js';

type Tags = Map<Annotation, Parameters<RDF.DataFactory['literal']>[1]>;

/** The RDF/JS term that an encoded term stands for. */
export function decodeTerm(term: EncodedTerm): RDF.Term {
  return decodeWith(term);
}

/** Literals share their languages and datatypes, so that a large result has fewer objects for the collector to move. */
export function decodeTerms(terms: readonly EncodedTerm[]): RDF.Term[] {
  const tags: Tags = new Map();
  return terms.map((term) => decodeWith(term, tags));
}

function decodeWith(term: EncodedTerm, tags?: Tags): RDF.Term {
  switch (term[0]) {
    case '<':
      return factory.namedNode(term.slice(1));
    case '_':
      return factory.blankNode(term.slice(1));
    case '"':
      return factory.literal(term.slice(1));
    case '@':
    case '#':
    case '^': {
      const annotation = annotationOfTerm(term);
      let tag = tags?.get(annotation);
      if (!tag) {
        const [language, direction] = [languageOfTerm(term), directionOfTerm(term)];
        tag = direction ? { language, direction } : language || factory.namedNode(datatypeOfTerm(term));
        tags?.set(annotation, tag);
      }
      return factory.literal(term.slice(annotation.length), tag);
    }
    case '(': {
      const [subject, predicate, object] = partsOfTriple(term).map(decodeTerm);
      return factory.quad(subject as RDF.Quad_Subject, predicate as RDF.NamedNode, object as RDF.Quad_Object);
    }
    default:
      return factory.defaultGraph();
  }
}

export function decodeQuads({ terms, cells }: Batch): RDF.Quad[] {
  const decoded = decodeTerms(terms) as RDF.NamedNode[];
  const quads: RDF.Quad[] = [];
  for (let at = 0; at < cells.length; at += 4) {
    quads.push(
      factory.quad(
        decoded[cells[at]],
        decoded[cells[at + 1]],
        decoded[cells[at + 2]],
        decoded[cells[at + 3]],
      ),
    );
  }
  return quads;
}
