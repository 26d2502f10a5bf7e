import type * as RDF from '@rdfjs/types';
import type { Batch } from '../batch.js';
import {
  type EncodedTerm,
  datatypeOfTerm,
  directionOfTerm,
  languageOfTerm,
  partsOfTriple,
  valueOfTerm,
} from '../encoded-term.js';
import { factory } from './factory.js';

/** The RDF/JS term that an encoded term stands for. */
export function decodeTerm(term: EncodedTerm): RDF.Term {
  switch (term[0]) {
    case '<':
      return factory.namedNode(term.slice(1));
    case '_':
      return factory.blankNode(term.slice(1));
    case '"':
      return factory.literal(term.slice(1));
    case '@': {
      const language = languageOfTerm(term);
      const direction = directionOfTerm(term);
      return factory.literal(valueOfTerm(term), direction ? { language, direction } : language);
    }
    case '#':
    case '^':
      return factory.literal(valueOfTerm(term), factory.namedNode(datatypeOfTerm(term)));
    case '(': {
      const [subject, predicate, object] = partsOfTriple(term).map(decodeTerm);
      return factory.quad(subject as RDF.Quad_Subject, predicate as RDF.NamedNode, object as RDF.Quad_Object);
    }
    default:
      return factory.defaultGraph();
  }
}

export function decodeQuads({ terms, cells }: Batch): RDF.Quad[] {
  const decoded = terms.map(decodeTerm) as RDF.NamedNode[];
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
