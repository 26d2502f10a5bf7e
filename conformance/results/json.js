import { DataFactory } from 'n3';
import { literalOf } from './literal.js';

export function readJson(text) {
  const { head, results, boolean } = JSON.parse(text);
  if (!results) return boolean;
  const rowOf = (binding) =>
    Object.fromEntries(Object.entries(binding).map(([name, term]) => [name, termOf(term)]));
  return { variables: head.vars, rows: results.bindings.map(rowOf) };
}

function termOf({ type, value, ...attributes }) {
  switch (type) {
    case 'uri':
      return DataFactory.namedNode(value);
    case 'bnode':
      return DataFactory.blankNode(value);
    case 'literal':
      return literalOf(value, attributes);
    case 'triple':
      return DataFactory.quad(termOf(value.subject), termOf(value.predicate), termOf(value.object));
    default:
      throw new Error(`JSON results have no term of type "${type}".`);
  }
}
