/** A graph behind a SPARQL endpoint. The engine does the reading, in pages that it checks. */
import type { Format } from '../../../formats/format.js';
import { DEFAULT_GRAPH } from '../../../terms/encoded-term.js';
import type { Attachment } from '../../replica/attachment.js';
import type { PushStrategy } from '../../replica/push.js';
import { type Http, refusal } from '../http.js';
import { BAD_CONTENT, type Protocol, type Sent, type ServerState } from './protocol.js';
import { Writes } from './writes.js';

export class SparqlProtocol implements Protocol {
  private readonly writes: Writes;

  constructor(
    http: Http,
    private readonly url: string,
    private readonly updateUrl = url,
  ) {
    this.writes = new Writes(http, updateUrl);
  }

  async read({ target: { remoteGraph = DEFAULT_GRAPH, query } }: Attachment): Promise<ServerState> {
    return { kind: 'endpoint', url: this.url, graph: remoteGraph, query };
  }

  strategiesFor(): PushStrategy[] {
    return ['endpoint'];
  }

  async formatFor(): Promise<Format> {
    return 'ntriples';
  }

  async send(_attachment: Attachment, _strategy: PushStrategy, update: string): Promise<Sent> {
    // A form is the one kind of POST that all servers take, and it needs no CORS preflight.
    const response = await this.writes.send({ method: 'POST', body: new URLSearchParams({ update }) });
    if ('kind' in response) return response;
    if (response.ok) return { kind: 'accepted' };
    const error = refusal('POST', this.updateUrl, response);
    if (BAD_CONTENT.includes(response.status)) return { kind: 'refused', error, blames: 'edits' };
    if (response.status === 500) return { kind: 'failed', error };
    throw error;
  }
}
