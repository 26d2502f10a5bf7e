import { differenceOf, distinct } from './rows.js';

const rowOf = ({ subject, predicate, object, graph }) => [subject, predicate, object, graph];

/** Throws unless the quads are isomorphic. A document may repeat a quad; Sixfold may not. */
export function checkQuads(actual, expected) {
  const difference = differenceOf(actual.map(rowOf), distinct(expected.map(rowOf)));
  if (difference) throw new Error(difference);
}
