import type * as RDF from '@rdfjs/types';
import type { Batch } from './batch.js';
import {
  type Code,
  datatypeOfCode,
  directionOfCode,
  languageOfCode,
  partsOfTriple,
  valueOfCode,
} from './code.js';
import { factory } from './factory.js';

/** The RDF/JS term that a code stands for. */
export function decodeTerm(code: Code): RDF.Term {
  switch (code[0]) {
    case '<':
      return factory.namedNode(code.slice(1));
    case '_':
      return factory.blankNode(code.slice(1));
    case '"':
      return factory.literal(code.slice(1));
    case '@': {
      const language = languageOfCode(code);
      const direction = directionOfCode(code);
      return factory.literal(valueOfCode(code), direction ? { language, direction } : language);
    }
    case '#':
    case '^':
      return factory.literal(valueOfCode(code), factory.namedNode(datatypeOfCode(code)));
    case '(': {
      const [subject, predicate, object] = partsOfTriple(code).map(decodeTerm);
      return factory.quad(subject as RDF.Quad_Subject, predicate as RDF.NamedNode, object as RDF.Quad_Object);
    }
    default:
      return factory.defaultGraph();
  }
}

export function decodeQuads({ codes, cells }: Batch): RDF.Quad[] {
  const terms = codes.map(decodeTerm) as RDF.NamedNode[];
  const quads: RDF.Quad[] = [];
  for (let at = 0; at < cells.length; at += 4) {
    quads.push(
      factory.quad(terms[cells[at]], terms[cells[at + 1]], terms[cells[at + 2]], terms[cells[at + 3]]),
    );
  }
  return quads;
}
