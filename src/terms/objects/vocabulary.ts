import { RDF_NS, RDFS_NS, XSD_NS } from '../namespaces.js';
import { vocabulary } from './namespace.js';

/** The namespace of RDF's own terms, such as `rdf.type`. */
// prettier-ignore
export const rdf = vocabulary(RDF_NS, [
  'type', 'first', 'rest', 'nil', 'value', 'reifies', 'subject', 'predicate', 'object', 'Property', 'Statement',
  'List', 'Bag', 'Seq', 'Alt', 'langString', 'dirLangString', 'HTML', 'JSON', 'XMLLiteral',
]);

/** The namespace of RDF Schema, such as `rdfs.label` and `rdfs.subClassOf`. */
// prettier-ignore
export const rdfs = vocabulary(RDFS_NS, [
  'label', 'comment', 'seeAlso', 'isDefinedBy', 'subClassOf', 'subPropertyOf', 'domain', 'range', 'member',
  'Class', 'Resource', 'Literal', 'Datatype', 'Container',
]);

/** The namespace of the XML Schema datatypes, such as `xsd.integer`. */
// prettier-ignore
export const xsd = vocabulary(XSD_NS, [
  'string', 'boolean', 'decimal', 'integer', 'double', 'float', 'date', 'time', 'dateTime', 'dateTimeStamp',
  'gYear', 'gYearMonth', 'duration', 'dayTimeDuration', 'yearMonthDuration', 'byte', 'short', 'int', 'long',
  'unsignedByte', 'unsignedShort', 'unsignedInt', 'unsignedLong', 'positiveInteger', 'nonNegativeInteger',
  'negativeInteger', 'nonPositiveInteger', 'hexBinary', 'base64Binary', 'anyURI',
]);
