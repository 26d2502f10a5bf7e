/** A graph behind a SPARQL endpoint. The engine does the reading, in pages that it checks. */
import type { Format } from '../../formats/format.js';
import type { Attachment } from '../../replica/attachment.js';
import type { Push, Way } from '../../replica/push.js';
import { DEFAULT_GRAPH_CODE } from '../../terms/code.js';
import { discard, type Http, refusal } from '../http.js';
import type { Protocol, Reading, Sent } from './protocol.js';

export class SparqlProtocol implements Protocol {
  constructor(
    private readonly http: Http,
    private readonly url: string,
    private readonly updateUrl = url,
  ) {}

  async read({ target: { remoteGraph = DEFAULT_GRAPH_CODE, query } }: Attachment): Promise<Reading> {
    return { kind: 'endpoint', url: this.url, graph: remoteGraph, query };
  }

  waysFor(): { ways: Way[]; format: Format } {
    return { ways: ['endpoint'], format: 'ntriples' };
  }

  async send(_: Attachment, { bodies }: Push): Promise<Sent> {
    for (const update of bodies) {
      // A form is the one kind of POST that all servers take, and it needs no CORS preflight.
      const response = discard(
        await this.http.request(this.updateUrl, { method: 'POST', body: new URLSearchParams({ update }) }),
      );
      if (!response.ok) throw refusal('POST', this.updateUrl, response);
      if (response.redirected) return { kind: 'unsure' };
    }
    return { kind: 'sent', validators: {} };
  }
}
