/** The tests that Sixfold does not pass, each with the reason that the specifications give. */
export const EXCEPTIONS = new Map([
  [
    'sparql/sparql10/open-world#date-1',
    'The test, which is not approved, has "2006-08-23" and "2006-08-23Z" incomparable. Comparing xsd:date is an ' +
      'extension (SPARQL 1.1, section 17.3.1), and op:date-equal in XPath gives a date without a time zone the ' +
      'implicit one, which here is UTC.',
  ],
  [
    'sparql/sparql11/cast#cast-decimal',
    'The expected results write the matched terms 0E1 and 1E0 as "0.0" and "1.0". Those are other terms (RDF 1.1 ' +
      'Concepts, section 3.3), and a pattern binds the terms of the graph (SPARQL 1.1, section 18.3).',
  ],
  ...['paper-sparqldl-Q1-rdfs', 'rdfs05', 'sparqldl-02', 'sparqldl-03'].map((id) => [
    `sparql/sparql11/entailment#${id}`,
    'The test needs each class to be a subclass of itself (RDF 1.1 Semantics, rule rdfs10), and the axiomatic ' +
      'triples to tell what is a class. inferred() leaves both out.',
  ]),
  [
    'sparql/sparql11/entailment#rdfs11',
    'The test needs each property to be a subproperty of itself (RDF 1.1 Semantics, rule rdfs6), and the axiomatic ' +
      'triples to tell what is a property. inferred() leaves both out.',
  ],
  ...['te111', 'te112'].map((id) => [
    `json-ld/toRdf#${id}`,
    'The test expects a property whose IRI has two "#" to be dropped as not well-formed (JSON-LD 1.1 API, section ' +
      '8.1.2). Sixfold checks IRIs against RFC 3987 only with strict: true, and then drops it.',
  ]),
]);
