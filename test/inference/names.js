/** Terms as short names: `_b` is a blank node, `"1` a number, and the vocabularies' terms go by their local names. */
import { blankNode, defaultGraph, namespace, quad, rdf, rdfs, toTerm } from 'sixfold';
import { ex } from '../open-test-store.js';

const owl = namespace('http://www.w3.org/2002/07/owl#');

export function termOf(name) {
  if (name === 'default') return defaultGraph();
  if (name === 'type') return rdf.type;
  if (/^(sub\w+Of|domain|range)$/.test(name)) return rdfs(name);
  if (/^(equivalent\w+|inverseOf|\w+Property)$/.test(name)) return owl(name);
  if (name[0] === '_') return blankNode(name.slice(1));
  return name[0] === '"' ? toTerm(Number(name.slice(1))) : ex(name);
}

export function nameOf({ termType, value }) {
  if (termType === 'DefaultGraph') return 'default';
  return { BlankNode: `_${value}`, Literal: `"${value}` }[termType] ?? value.replace(/.*[#/]/, '');
}

export const quadOf = (names) => quad(...names.map(termOf));

/** Quads from lines such as `a type Book`, or `a type Book g`. */
export const quadsOf = (...lines) => lines.map((line) => quadOf(line.split(' ')));

export const linesOf = (quads) =>
  quads
    .map(({ subject, predicate, object, graph }) => [subject, predicate, object, graph].map(nameOf).join(' '))
    .sort();
