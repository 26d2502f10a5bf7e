import type * as RDF from '@rdfjs/types';
import { namedNode } from './factory.js';
import { RDF_NS, RDFS_NS, XSD_NS } from '../namespaces.js';

/** Makes the IRIs that start with one prefix. */
export type Namespace = (localName: string) => RDF.NamedNode;

/** A namespace that also has its well-known terms as properties: `rdf('type')` or `rdf.type`. */
export type Vocabulary<Name extends string> = Namespace & { readonly [N in Name]: RDF.NamedNode };

/** `namespace('http://example.org/')('ada')` is the IRI `http://example.org/ada`. */
export function namespace(iri: string): Namespace {
  return (localName) => namedNode(iri + localName);
}

function vocabulary<Name extends string>(iri: string, names: readonly Name[]): Vocabulary<Name> {
  const make = namespace(iri);
  return Object.assign(make, Object.fromEntries(names.map((name) => [name, make(name)]))) as Vocabulary<Name>;
}

/** The RDF vocabulary. */
// prettier-ignore
export const rdf = vocabulary(RDF_NS, [
  'type', 'first', 'rest', 'nil', 'value', 'reifies', 'subject', 'predicate', 'object', 'Property', 'Statement',
  'List', 'Bag', 'Seq', 'Alt', 'langString', 'dirLangString', 'HTML', 'JSON', 'XMLLiteral',
]);

/** The RDF Schema vocabulary. */
// prettier-ignore
export const rdfs = vocabulary(RDFS_NS, [
  'label', 'comment', 'seeAlso', 'isDefinedBy', 'subClassOf', 'subPropertyOf', 'domain', 'range', 'member',
  'Class', 'Resource', 'Literal', 'Datatype', 'Container',
]);

/** The XML Schema datatypes. */
// prettier-ignore
export const xsd = vocabulary(XSD_NS, [
  'string', 'boolean', 'decimal', 'integer', 'double', 'float', 'date', 'time', 'dateTime', 'dateTimeStamp',
  'gYear', 'gYearMonth', 'duration', 'dayTimeDuration', 'yearMonthDuration', 'byte', 'short', 'int', 'long',
  'unsignedByte', 'unsignedShort', 'unsignedInt', 'unsignedLong', 'positiveInteger', 'nonNegativeInteger',
  'negativeInteger', 'nonPositiveInteger', 'hexBinary', 'base64Binary', 'anyURI',
]);
