/** The names of RDF/XML's own syntax, on which its reader and its writer must agree. */

export const SYNTAX_ATTRIBUTES = [
  'ID',
  'about',
  'parseType',
  'resource',
  'nodeID',
  'datatype',
  'annotation',
  'annotationNodeID',
] as const;
export type SyntaxAttribute = (typeof SYNTAX_ATTRIBUTES)[number];

/** The names in the RDF namespace that are neither classes nor properties. */
export const RESERVED = new Set<string>([
  ...SYNTAX_ATTRIBUTES,
  ...['RDF', 'Description', 'li', 'aboutEach', 'aboutEachPrefix', 'bagID'],
]);
