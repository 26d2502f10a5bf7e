/** Queries by title. Unless their comment says otherwise, they have answers in the store of a first visit. */
export const EXAMPLES: Record<string, string> = {
  'Notes by tag': `SELECT ?tag (COUNT(*) AS ?notes) {
  ?note a notes:Note ;
        schema:keywords ?tag
}
GROUP BY ?tag
ORDER BY DESC(?notes) ?tag`,

  'Notes on creative works': `# Switch inference on: schema.org says that books and recipes are creative works.
SELECT ?note ?title {
  ?note a notes:Note, schema:CreativeWork ;
        rdfs:label ?title
}
ORDER BY ?title`,

  'Properties of a person': `SELECT ?property ?range ?comment {
  ?property schema:domainIncludes schema:Person ;
            schema:rangeIncludes ?range ;
            rdfs:comment ?comment
}
ORDER BY ?property`,

  'Every kind of event': `SELECT ?class ?comment {
  ?class rdfs:subClassOf+ schema:Event
  OPTIONAL { ?class rdfs:comment ?comment }
}`,

  'Largest graphs': `SELECT ?graph (COUNT(*) AS ?quads) {
  GRAPH ?graph { ?s ?p ?o }
}
GROUP BY ?graph
ORDER BY DESC(?quads)`,

  'Long units': `# Needs QUDT, which is one of the 84 vocabularies.
SELECT ?unit ?metres {
  ?unit qudt:hasQuantityKind quantitykind:Length ;
        qudt:conversionMultiplier ?metres
  FILTER(?metres > 1000)
}
ORDER BY ?metres`,

  'Describe a class': 'DESCRIBE schema:Recipe',

  '100,000 rows': `# Every class with every property.
SELECT ?class ?property {
  ?class a rdfs:Class .
  ?property a rdf:Property
}
LIMIT 100000`,

  'Too much work': `# Trillions of combinations. The page stays responsive, and Cancel stops it.
SELECT (COUNT(*) AS ?count) {
  ?a ?b ?c . ?d ?e ?f . ?g ?h ?i
  FILTER(STRLEN(STR(?c)) + STRLEN(STR(?f)) = STRLEN(STR(?i)))
}`,

  'An update': `INSERT DATA {
  ex:ada a schema:Person ;
         schema:name "Ada Lovelace" ;
         schema:birthDate "1815-12-10"^^xsd:date
}`,
};
