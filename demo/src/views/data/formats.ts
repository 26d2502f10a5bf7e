/** The RDF formats by extension, which Sixfold takes as a format's name. */
export const RDF_FORMATS = {
  trig: 'TriG',
  nq: 'N-Quads',
  jsonld: 'JSON-LD',
  ttl: 'Turtle',
  nt: 'N-Triples',
  rdf: 'RDF/XML',
};

export const hasGraphs = (extension: string): boolean => ['trig', 'nq', 'jsonld'].includes(extension);
