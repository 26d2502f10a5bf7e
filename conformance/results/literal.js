import { DataFactory } from 'n3';

/** JSON and XML results describe a literal by the same attributes. */
export function literalOf(value, { datatype, 'xml:lang': language, 'its:dir': direction }) {
  if (language) return DataFactory.literal(value, { language, direction });
  return DataFactory.literal(value, datatype && DataFactory.namedNode(datatype));
}
