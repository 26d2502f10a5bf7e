/** Queries on the vocabularies, by title. */
export const QUERY_EXAMPLES: Record<string, string> = {
  'Properties of a person': `SELECT ?property ?label ?range {
  ?property schema:domainIncludes schema:Person ;
            rdfs:label ?label ;
            schema:rangeIncludes ?range
}
ORDER BY ?label`,

  'Largest vocabularies': `SELECT ?vocabulary (COUNT(*) AS ?quads) {
  GRAPH ?vocabulary { ?s ?p ?o }
}
GROUP BY ?vocabulary
ORDER BY DESC(?quads)
LIMIT 10`,

  'Every kind of event': `SELECT ?class ?comment {
  ?class rdfs:subClassOf+ schema:Event
  OPTIONAL { ?class rdfs:comment ?comment }
}`,

  'Lengths over a kilometre': `SELECT ?unit ?metres {
  ?unit qudt:hasQuantityKind quantitykind:Length ;
        qudt:conversionMultiplier ?metres
  FILTER(?metres > 1000)
}
ORDER BY ?metres`,

  'Describe a class': 'DESCRIBE foaf:Person',

  'Too much work': `# Every pair of triples: tens of billions. The page stays responsive, and Cancel stops it.
SELECT * {
  ?a ?b ?c .
  ?d ?e ?f
}`,
};
