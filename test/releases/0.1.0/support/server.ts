import type { Graph, Store } from 'sixfold';
import type { serializeResults } from 'sixfold/formats';

export const ORIGIN = 'https://server.example';

const empty = (status: number, headers?: HeadersInit) => new Response(null, { status, headers });

/**
 * An RDF server behind a `fetch` function, with no socket. It follows the protocols rather than one client's
 * requests: `/sparql` and `/update` are an endpoint, `/store` is a Graph Store, and any other path is a document,
 * kept as the graph named by its URL. The library is passed in, so that it works with any build.
 */
export class Server {
  readonly requests: { method: string; path: string; isWrite: boolean }[] = [];
  /** If set, every request gets this status. */
  refusal: number | undefined;

  constructor(
    readonly data: Store,
    private readonly library: Pick<typeof import('sixfold'), 'namedNode'> & {
      serializeResults: typeof serializeResults;
    },
  ) {}

  graph(name: string | null): Graph {
    return this.data.graph(name === null ? undefined : this.library.namedNode(name));
  }

  /** Replaces a graph, as another client would. */
  async set(name: string | null, turtle: string): Promise<void> {
    await this.graph(name).removeMatching();
    await this.graph(name).load(`PREFIX : <http://e/>\n${turtle}`, { format: 'turtle' });
  }

  readonly fetch = async (address: string, init: RequestInit): Promise<Response> => {
    const request = new Request(address, init);
    const { method, headers } = request;
    const url = new URL(address);
    const body = await request.text();
    const type = headers.get('content-type')?.split(';')[0] ?? '';
    const form = type === 'application/x-www-form-urlencoded' ? new URLSearchParams(body) : url.searchParams;
    const query = type === 'application/sparql-query' ? body : form.get('query');
    const isWrite = query === null && !['GET', 'HEAD', 'OPTIONS'].includes(method);
    this.requests.push({ method, path: url.pathname, isWrite });

    if (this.refusal) return empty(this.refusal);
    if (url.origin !== ORIGIN) return empty(404);
    if (url.pathname === '/store') return this.#resource(url.searchParams.get('graph'), request, type, body);
    if (!['/sparql', '/update'].includes(url.pathname)) return this.#resource(address, request, type, body);
    if (query !== null) return this.#query(query);
    if (!isWrite) return empty(400);
    await this.data.update(form.get('update') ?? body);
    return empty(204);
  };

  async #query(text: string): Promise<Response> {
    const result = await this.data.query(text);
    if (result.form === 'select' || result.form === 'ask') {
      const headers = { 'content-type': 'application/sparql-results+json' };
      return new Response(this.library.serializeResults(result, 'json'), { headers });
    }
    const triples = await result.quads.toArray();
    const scratch = this.graph('urn:scratch');
    await scratch.insertAll(triples);
    const body = await this.data.dumpToString({ format: 'ntriples', graph: scratch.name });
    await scratch.removeMatching();
    return new Response(body, { headers: { 'content-type': 'text/turtle' } });
  }

  async #resource(name: string | null, { method, headers }: Request, type: string, body: string) {
    const graph = this.graph(name);
    const read = async () => {
      const text = await this.data.dumpToString({ format: 'ntriples', graph: graph.name });
      const sorted = new TextEncoder().encode(text.split('\n').sort().join('\n'));
      const hash = Buffer.from(await crypto.subtle.digest('SHA-256', sorted)).toString('hex');
      return { text, etag: (await graph.count()) > 0 ? `"${hash}"` : undefined };
    };
    const { text, etag } = await read();
    if (method === 'GET' || method === 'HEAD') {
      if (!etag) return empty(404);
      if (headers.get('if-none-match') === etag) return empty(304, { etag });
      return new Response(method === 'GET' ? text : null, {
        headers: { 'content-type': 'text/turtle', etag },
      });
    }
    if (method !== 'PUT' && method !== 'POST') return empty(405);
    if (headers.has('if-match') && headers.get('if-match') !== etag) return empty(412);
    if (headers.get('if-none-match') === '*' && etag) return empty(412);
    if (method === 'PUT') await graph.removeMatching();
    await graph.load(body, { format: type, baseIri: name ?? undefined });
    const written = await read();
    return empty(etag ? 204 : 201, written.etag ? { etag: written.etag } : {});
  }
}
