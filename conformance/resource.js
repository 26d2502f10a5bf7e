import { Store } from 'n3';

const NAMESPACES = {
  rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#',
  rdfs: 'http://www.w3.org/2000/01/rdf-schema#',
  mf: 'http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#',
  qt: 'http://www.w3.org/2001/sw/DataAccess/tests/test-query#',
  sd: 'http://www.w3.org/ns/sparql-service-description#',
  rs: 'http://www.w3.org/2001/sw/DataAccess/tests/result-set#',
  ut: 'http://www.w3.org/2009/sparql/tests/test-update#',
};

export function expand(name) {
  const [prefix, local] = name.split(':');
  return NAMESPACES[prefix] + local;
}

/** A node of a manifest or of a result set, whose properties are read by prefixed name. */
export class Resource {
  #graph;

  static ofType(quads, type) {
    const graph = new Store(quads);
    return graph.getSubjects(expand('rdf:type'), expand(type)).map((term) => new Resource(graph, term));
  }

  constructor(graph, term) {
    this.#graph = graph;
    this.term = term;
    this.value = term.value;
  }

  all(property) {
    return this.#graph.getObjects(this.term, expand(property)).map((term) => new Resource(this.#graph, term));
  }

  get(property) {
    return this.all(property)[0];
  }

  /** The members of the property's lists. */
  list(property) {
    const members = [];
    for (let node of this.all(property)) {
      for (; node.value !== expand('rdf:nil'); node = node.get('rdf:rest'))
        members.push(node.get('rdf:first'));
    }
    return members;
  }
}
