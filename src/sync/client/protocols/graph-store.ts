/** The SPARQL Graph Store Protocol: a graph is a document at a URL that names it. */
import { encodeTerm } from '../../../terms/objects/encode.js';
import { DEFAULT_GRAPH, valueOfTerm } from '../../../terms/encoded-term.js';
import { namedNode } from '../../../terms/objects/factory.js';
import type { Target } from '../../replica/attachment.js';
import { discard, type Http } from '../http.js';
import { DocumentProtocol } from './document.js';
import type { Protocol } from './protocol.js';
import { SparqlProtocol } from './sparql.js';

/** Virtuoso's Graph Store, which cuts a graph at its row cap with no sign at all. Its endpoint is beside it. */
const VIRTUOSO_PATH = /\/sparql-graph-crud(-auth)?\/?$/;

export function graphStoreProtocol(http: Http, { url, remoteGraph }: Target, endpoint?: string): Protocol {
  const parsed = new URL(url);
  endpoint ??= VIRTUOSO_PATH.test(parsed.pathname)
    ? parsed.origin + parsed.pathname.replace(VIRTUOSO_PATH, '/sparql$1')
    : undefined;
  if (!parsed.searchParams.has('graph') && !parsed.searchParams.has('default')) {
    parsed.search +=
      (parsed.search && '&') +
      (remoteGraph ? `graph=${encodeURIComponent(valueOfTerm(remoteGraph))}` : 'default');
  }
  const document = new DocumentProtocol(http, parsed.href, { appends: true });
  if (endpoint === undefined) return document;

  const pages = new SparqlProtocol(http, endpoint);
  const named = parsed.searchParams.get('graph');
  return {
    // The document still tells whether the graph exists, and gives the validators.
    async read(attachment) {
      const reading = await document.read(attachment);
      if (reading.kind !== 'document') return reading;
      discard(reading.response);
      const target = {
        ...attachment.target,
        remoteGraph: named === null ? DEFAULT_GRAPH : encodeTerm(namedNode(named), 'graph'),
      };
      return { ...(await pages.read({ ...attachment, target })), validators: reading.validators };
    },
    strategiesFor: (attachment) => document.strategiesFor(attachment),
    formatFor: (attachment) => document.formatFor(attachment),
    send: (...request) => document.send(...request),
  };
}
