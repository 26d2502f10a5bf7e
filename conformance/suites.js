/**
 * Each suite's manifest, and the number of tests that it must have. The numbers are those of commit ad541a5f. With a
 * `regime`, only the tests of that entailment regime count.
 */
export const SUITES = [
  { title: 'SPARQL 1.0', manifest: 'sparql/sparql10/manifest.ttl', size: 482 },
  { title: 'SPARQL 1.1 query', manifest: 'sparql/sparql11/manifest-sparql11-query.ttl', size: 328 },
  { title: 'SPARQL 1.1 update', manifest: 'sparql/sparql11/manifest-sparql11-update.ttl', size: 157 },
  { title: 'SPARQL 1.1 results', manifest: 'sparql/sparql11/manifest-sparql11-results.ttl', size: 10 },
  { title: 'SPARQL 1.1 federation', manifest: 'sparql/sparql11/manifest-sparql11-fed.ttl', size: 10 },
  {
    title: 'SPARQL 1.1 RDFS entailment',
    manifest: 'sparql/sparql11/entailment/manifest.ttl',
    regime: 'RDFS',
    size: 36,
  },
  { title: 'SPARQL 1.2', manifest: 'sparql/sparql12/manifest.ttl', size: 269 },
  { title: 'N-Triples', manifest: 'rdf/rdf12/rdf-n-triples/manifest.ttl', size: 140 },
  { title: 'N-Quads', manifest: 'rdf/rdf12/rdf-n-quads/manifest.ttl', size: 155 },
  { title: 'Turtle', manifest: 'rdf/rdf12/rdf-turtle/manifest.ttl', size: 416 },
  { title: 'TriG', manifest: 'rdf/rdf12/rdf-trig/manifest.ttl', size: 416 },
  { title: 'RDF/XML', manifest: 'rdf/rdf12/rdf-xml/manifest.ttl', size: 197 },
];
