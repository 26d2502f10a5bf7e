import { namespace } from 'sixfold';

/** The prefixes that terms are typed and shown with. */
export const PREFIXES = new Map([
  ['dbo', 'http://dbpedia.org/ontology/'],
  ['dc', 'http://purl.org/dc/elements/1.1/'],
  ['dcat', 'http://www.w3.org/ns/dcat#'],
  ['dcterms', 'http://purl.org/dc/terms/'],
  ['ex', 'http://example.org/'],
  ['foaf', 'http://xmlns.com/foaf/0.1/'],
  ['notes', 'https://example.org/notes#'],
  ['owl', 'http://www.w3.org/2002/07/owl#'],
  ['prov', 'http://www.w3.org/ns/prov#'],
  ['quantitykind', 'http://qudt.org/vocab/quantitykind/'],
  ['qudt', 'http://qudt.org/schema/qudt/'],
  ['rdf', 'http://www.w3.org/1999/02/22-rdf-syntax-ns#'],
  ['rdfs', 'http://www.w3.org/2000/01/rdf-schema#'],
  ['schema', 'http://schema.org/'],
  ['sh', 'http://www.w3.org/ns/shacl#'],
  ['skos', 'http://www.w3.org/2004/02/skos/core#'],
  ['unit', 'http://qudt.org/vocab/unit/'],
  ['xsd', 'http://www.w3.org/2001/XMLSchema#'],
]);

export const schema = namespace('http://schema.org/');
