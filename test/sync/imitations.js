/** Triple stores that cannot be installed here, as far as their sources say that they differ from the protocols. */
import oxigraph from 'oxigraph';
import { defaultGraph } from 'sixfold';
import { answer, Endpoint, GraphStore } from './mock-servers.js';

/** A POST answers 201 for a graph that exists, and 204 for a new one. */
export class OxigraphStore extends GraphStore {
  hasEtags = false;

  write(method, type, body) {
    const { exists } = this;
    const status = super.write(method, type, body);
    return method === 'POST' && exists ? 201 : status;
  }
}

/** A missing graph is an empty 200. */
export class Rdf4jStore extends GraphStore {
  hasEtags = false;

  get() {
    return new Response(this.text(), { headers: { 'content-type': 'text/turtle' } });
  }
}

const OTHER = oxigraph.namedNode('http://e/other');

/** A Graph Store's default graph that is read as the union of all graphs, and written alone. */
export class UnionStore extends GraphStore {
  hasEtags = false;
  options = { ...this.options, remoteGraph: defaultGraph() };

  addElsewhere(turtle) {
    this.data.load(turtle, { format: 'text/turtle', to_graph_name: OTHER });
  }

  clear() {
    this.data.update('CLEAR DEFAULT');
  }

  text() {
    return this.data.query('CONSTRUCT WHERE { ?s ?p ?o }', {
      use_default_graph_as_union: true,
      results_format: 'application/n-triples',
    });
  }

  serve({ method, headers, body }) {
    this.exists = true;
    return method === 'GET' ? this.get() : answer(this.write(method, headers.get('content-type'), body));
  }
}

/** The same of an endpoint. */
export class UnionEndpoint extends Endpoint {
  graph = oxigraph.defaultGraph();
  options = { ...this.options, remoteGraph: defaultGraph() };
  queryOptions = { use_default_graph_as_union: true };
  addElsewhere = UnionStore.prototype.addElsewhere;
  text = UnionStore.prototype.text;
}
