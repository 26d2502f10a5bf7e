/** A graph behind a SPARQL endpoint. The engine does the reading, in pages that it checks. */
import type { Format } from '../../../formats/format.js';
import type { Attachment } from '../../replica/attachment.js';
import type { PushStrategy } from '../../replica/push.js';
import { DEFAULT_GRAPH } from '../../../terms/encoded-term.js';
import { discard, type Http, mayBePortal, refusal } from '../http.js';
import type { Protocol, ServerState, Sent } from './protocol.js';

export class SparqlProtocol implements Protocol {
  constructor(
    private readonly http: Http,
    private readonly url: string,
    private readonly updateUrl = url,
  ) {}

  async read({ target: { remoteGraph = DEFAULT_GRAPH, query } }: Attachment): Promise<ServerState> {
    return { kind: 'endpoint', url: this.url, graph: remoteGraph, query };
  }

  strategiesFor(): { strategies: PushStrategy[]; format: Format } {
    return { strategies: ['endpoint'], format: 'ntriples' };
  }

  async send(_attachment: Attachment, _strategy: PushStrategy, update: string): Promise<Sent> {
    // A form is the one kind of POST that all servers take, and it needs no CORS preflight.
    const response = discard(
      await this.http.request(this.updateUrl, { method: 'POST', body: new URLSearchParams({ update }) }),
    );
    if (!response.ok) throw refusal('POST', this.updateUrl, response);
    return mayBePortal(response) ? { kind: 'answered' } : { kind: 'accepted', validators: {} };
  }
}
