/** RDF servers in memory. Each has a `fetch` to pass to `attachRemote`, and none opens a socket. */
import { Parser } from 'n3';
import oxigraph from 'oxigraph';
import { namedNode } from 'sixfold';

export const PREFIX = 'PREFIX : <http://e/>\n';

export const GRAPH = namedNode('http://e/g');

export const parseTurtle = (text) => new Parser().parse(PREFIX + text);

export const answer = (status, headers = {}) => new Response(null, { status, headers });

/** An answer as a web page: how some endpoints report success, and how a portal answers anything. */
export const withPage = ({ ok, status }) =>
  new Response('<html></html>', { status: ok ? 200 : status, headers: { 'content-type': 'text/html' } });

/** The first half of an answer, up to the end of a line, and then a broken connection or a plain end. */
export async function cutOff(response, { isSilent = false } = {}) {
  const text = await response.text();
  const half = new TextEncoder().encode(text.slice(0, text.indexOf('\n', text.length / 2 - 1) + 1));
  const chunks = [half];
  const pull = (stream) => {
    if (chunks.length > 0) stream.enqueue(chunks.pop());
    else if (isSilent) stream.close();
    else stream.error(new TypeError('terminated'));
  };
  const headers = new Headers(response.headers);
  if (isSilent) headers.set('content-length', text.length);
  return new Response(new ReadableStream({ pull }), { status: response.status, headers });
}

class Server {
  data = new oxigraph.Store();
  requests = [];
  /** Stands between the client and the server. `serve()` has the request carried out. */
  intercept = (_request, serve) => serve();
  #interceptions = [];

  fetch = async (url, { method = 'GET', headers, body } = {}) => {
    const request = { url, method, headers: new Headers(headers), body: body?.toString() };
    request.isWrite = method !== 'GET' && !request.body.startsWith('query=');
    this.requests.push(request);
    const serve = () => this.serve(request);
    const at = this.#interceptions.findIndex(({ isWrite }) => isWrite === request.isWrite);
    return at < 0 ? this.intercept(request, serve) : this.#interceptions.splice(at, 1)[0].handle(serve);
  };

  get writes() {
    return this.requests.filter(({ isWrite }) => isWrite);
  }

  onNextRead(handle) {
    this.#interceptions.push({ isWrite: false, handle });
  }

  onNextWrite(handle) {
    this.#interceptions.push({ isWrite: true, handle });
  }

  loseNextResponse() {
    this.onNextWrite((serve) => {
      serve();
      throw new TypeError('Failed to fetch');
    });
  }

  /** Replaces the graph, as another client would. */
  set(turtle) {
    this.clear();
    this.add(PREFIX + turtle, 'text/turtle');
  }

  clear() {
    this.data.update('CLEAR ALL');
  }

  add(text, format) {
    this.data.load(text, { format, to_graph_name: this.graph });
  }

  /** The graph as N-Triples, with other blank node labels and in another order each time. */
  text() {
    const serial = this.requests.length;
    const lines = this.data
      .dump({ format: 'application/n-triples', from_graph_name: this.graph })
      .replaceAll('_:', `_:n${serial}`)
      .split(/(?<=\n)/);
    return [...lines.splice(serial % lines.length), ...lines].join('');
  }

  triples() {
    return new Parser().parse(this.text());
  }
}

/** One resource. `patch` is the media type of the patches that it takes, if any. */
export class DocumentServer extends Server {
  graph = oxigraph.defaultGraph();
  options = { url: 'http://server.example/doc', graph: GRAPH, fetch: this.fetch };
  exists = false;
  version = 0;

  constructor({ patch, hasEtags = true } = {}) {
    super();
    Object.assign(this, { patch, hasEtags });
  }

  add(text, format) {
    super.add(text, format);
    this.exists = true;
    this.version++;
  }

  delete() {
    this.clear();
    this.exists = false;
  }

  get validators() {
    return this.hasEtags ? { etag: `"${this.version}"` } : {};
  }

  serve({ method, headers, body }) {
    const { etag } = this.exists ? this.validators : {};
    if (method === 'GET') return this.get(headers.get('if-none-match') === etag);
    if (headers.has('if-match') && headers.get('if-match') !== etag) return answer(412);
    if (headers.get('if-none-match') === '*' && this.exists) return answer(412);
    const status = this.write(method, headers.get('content-type'), body);
    return answer(status, status < 300 ? this.validators : {});
  }

  get(isCurrent) {
    if (!this.exists) return answer(404);
    if (isCurrent) return answer(304);
    const offer = this.patch && { 'accept-patch': this.patch };
    return new Response(this.text(), {
      headers: { 'content-type': 'text/turtle', ...this.validators, ...offer },
    });
  }

  write(method, type, body) {
    if (method === 'PUT') {
      this.clear();
      this.add(body, type);
      return 204;
    }
    if (method !== 'PATCH' || type !== this.patch) return 405;
    const formula = (name) => new RegExp(`solid:${name} (\\{.*?\\n\\})`, 's').exec(body)?.[1] ?? '{}';
    if (type !== 'text/n3') this.data.update(body);
    else if (!this.data.query(`ASK ${formula('deletes')}`)) return 409;
    else this.data.update(`DELETE DATA ${formula('deletes')}; INSERT DATA ${formula('inserts')}`);
    this.version++;
    return 204;
  }
}

/** Has the graph `http://e/g`, and calls it "not found" while it is empty. */
export class GraphStore extends DocumentServer {
  options = { ...this.options, url: 'http://server.example/store', protocol: 'graph-store' };

  serve(request) {
    if (new URL(request.url).searchParams.get('graph') !== 'http://e/g') return answer(400);
    this.exists = this.data.size > 0;
    return super.serve(request);
  }

  write(method, type, body) {
    if (method !== 'POST') return super.write(method, type, body);
    this.add(body, type);
    return 204;
  }
}

/** Cuts each answer at `cap` rows without a sign. With `countsLabels`, each answer numbers its blank nodes from 0. */
export class Endpoint extends Server {
  graph = oxigraph.namedNode('http://e/g');
  options = { url: 'http://server.example/sparql', protocol: 'sparql', graph: GRAPH, fetch: this.fetch };

  constructor({ cap = Infinity, countsLabels = false } = {}) {
    super();
    Object.assign(this, { cap, countsLabels });
  }

  delete() {
    this.clear();
  }

  serve({ body }) {
    const form = new URLSearchParams(body);
    if (form.has('update')) {
      this.data.update(form.get('update'));
      return answer(204);
    }
    const type = 'application/sparql-results+json';
    const { head, results } = JSON.parse(
      this.data.query(form.get('query'), { results_format: type, ...this.queryOptions }),
    );
    const bindings = results.bindings.slice(0, this.cap);
    const labels = new Map();
    for (const term of this.countsLabels ? bindings.flatMap(Object.values) : []) {
      if (term.type !== 'bnode') continue;
      if (!labels.has(term.value)) labels.set(term.value, `b${labels.size}`);
      term.value = labels.get(term.value);
    }
    return new Response(JSON.stringify({ head, results: { bindings } }, null, 1), {
      headers: { 'content-type': type },
    });
  }
}
