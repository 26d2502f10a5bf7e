import { extensionOf, readBytes } from './files.js';
import { jsonLdFile } from './json-ld.js';

/** The stores of one test. Their `fetch` reaches one another and the JSON-LD suite's files, and nothing else. */
export class Stores {
  #sixfold;
  #open = new Map();
  #endpoints = new Map();

  constructor(sixfold) {
    this.#sixfold = sixfold;
  }

  /** A new store with the documents `{ iri, graph? }` in it. */
  async open(documents = []) {
    const name = crypto.randomUUID();
    const store = await this.#sixfold.openStore(name, {
      fetch: (...args) => this.#answer(new Request(...args)),
    });
    this.#open.set(name, store);
    for (const document of documents) await this.#load(store, document);
    return store;
  }

  /** Opens a store that answers SPARQL queries at `url`. */
  async serve(url, documents) {
    this.#endpoints.set(url, await this.open(documents));
  }

  async deleteAll() {
    for (const [name, store] of this.#open) {
      await store.close();
      await this.#sixfold.deleteStore(name);
    }
  }

  async #load(store, { iri, graph: name }) {
    const { defaultGraph, namedNode } = this.#sixfold;
    const graph = name === undefined ? defaultGraph() : namedNode(name);
    return store.load(readBytes(iri), { format: extensionOf(iri), baseIri: iri, graph });
  }

  async #answer(request) {
    const store = this.#endpoints.get(request.url);
    if (!store) return jsonLdFile(request.url) ?? new Response(null, { status: 404 });
    const query = new URLSearchParams(await request.text()).get('query');
    const headers = { 'content-type': 'application/sparql-results+json' };
    return new Response(this.#sixfold.serializeResults(await store.query(query), 'json'), { headers });
  }
}
