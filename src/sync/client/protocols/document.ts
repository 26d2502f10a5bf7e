/** A graph as one web resource: a file on any server, a Solid resource, or a graph of a Graph Store. */
import { publicUrl } from '../../../errors/describe.js';
import { hasCode, SixfoldError } from '../../../errors/error.js';
import { findFormat, type Format } from '../../../formats/format.js';
import type { Attachment } from '../../replica/attachment.js';
import type { PushStrategy } from '../../replica/push.js';
import { discard, type Http, isHtml, mayBePortal, refusal } from '../http.js';
import type { Protocol, ServerState, Sent } from './protocol.js';

const ACCEPT =
  'text/turtle, application/n-triples;q=0.9, application/ld+json;q=0.8, application/rdf+xml;q=0.7, */*;q=0.1';

const MEDIA_TYPES: Record<Format, string> = {
  turtle: 'text/turtle',
  trig: 'application/trig',
  ntriples: 'application/n-triples',
  nquads: 'application/n-quads',
  jsonld: 'application/ld+json',
  rdfxml: 'application/rdf+xml',
};

const PATCH_TYPES = new Map<PushStrategy, string>([
  ['sparql-patch', 'application/sparql-update'],
  ['n3-patch', 'text/n3'],
]);

/** The resource has changed since it was read. */
const STALE = [409, 412];
/** The server does not take this patch, but may take the whole document. */
const PATCH_REFUSED = [400, 405, 415, 422, 501];

export class DocumentProtocol implements Protocol {
  private takesPatches = true;

  /** `appends` says that a POST adds triples to the resource, as on a Graph Store. */
  constructor(
    private readonly http: Http,
    private readonly url: string,
    private readonly appends = false,
  ) {}

  async read({ validators: { etag }, resource }: Attachment): Promise<ServerState> {
    const { url } = this;
    // A copy from the browser's cache could be older than this store's last push.
    const get = (headers?: object): Promise<Response> =>
      this.http.request(url, { headers: { accept: ACCEPT, ...headers }, cache: 'no-cache' });
    const isConditional = etag !== undefined && resource === 'present';
    const response = !isConditional
      ? await get()
      : await get({ 'if-none-match': etag }).catch((error: unknown) => {
          // A static host may refuse the preflight that the condition causes, which looks like being offline.
          if (hasCode(error, 'NETWORK') && this.isCrossOrigin()) return get();
          throw error;
        });

    const { status, headers } = response;
    if (status === 304 && isConditional) return { kind: 'unchanged' };
    if (status !== 200) {
      const error = refusal('GET', url, discard(response));
      if (status === 404 || status === 410) return { kind: 'missing', error };
      throw error;
    }
    const [contentType, lastModified, acceptPatch, tag] = [
      'content-type',
      'last-modified',
      'accept-patch',
      'etag',
    ].map((name) => headers.get(name) ?? undefined);
    if (isHtml(response)) {
      discard(response);
      throw new SixfoldError(
        'NETWORK',
        `${publicUrl(url)} answered with an HTML page, not RDF. It may be a sign-in page.`,
      );
    }
    return { kind: 'document', response, validators: { etag: tag, lastModified, contentType, acceptPatch } };
  }

  strategiesFor({ validators, resource }: Attachment): { strategies: PushStrategy[]; format: Format } {
    const offered = this.takesPatches && resource === 'present' ? (validators.acceptPatch ?? '') : '';
    const patches = [...PATCH_TYPES]
      .filter(([, type]) => offered.includes(type))
      .map(([strategy]) => strategy);
    const additions: PushStrategy[] = this.appends && resource === 'present' ? ['additions'] : [];
    const extension = /\.(\w+)$/.exec(new URL(this.url).pathname)?.[1];
    return {
      strategies: [...patches, ...additions, 'whole'],
      format: findFormat(validators.contentType ?? '') ?? findFormat(extension ?? '') ?? 'turtle',
    };
  }

  async send(attachment: Attachment, strategy: PushStrategy, body: string): Promise<Sent> {
    const method = PATCH_TYPES.has(strategy) ? 'PATCH' : strategy === 'additions' ? 'POST' : 'PUT';
    const condition = conditionOf(attachment);
    const contentType = PATCH_TYPES.get(strategy) ?? MEDIA_TYPES[this.strategiesFor(attachment).format];
    const response = discard(
      await this.http.request(this.url, {
        method,
        body,
        headers: { 'content-type': contentType, ...condition },
      }),
    );

    const { ok, status, headers } = response;
    const isExact = 'if-match' in condition;
    if (ok) {
      if (mayBePortal(response)) return { kind: 'answered' };
      // The Community Solid Server lets If-Match pass for a resource that is gone.
      if (status === 201 && method !== 'PUT') return { kind: 'created' };
      // The new tag stands for the base only if nobody else's change can lie in between.
      const etag = method === 'PUT' || isExact ? (headers.get('etag') ?? undefined) : undefined;
      return { kind: 'accepted', validators: { ...attachment.validators, etag, lastModified: undefined } };
    }
    const error = refusal(method, this.url, response);
    // If the tag matched, a patch that does not apply now will not apply after a pull either.
    const isPatchRefused =
      method === 'PATCH' && (PATCH_REFUSED.includes(status) || (status === 409 && isExact));
    this.takesPatches &&= !isPatchRefused;
    if (isPatchRefused || STALE.includes(status)) return { kind: 'stale', error };
    throw error;
  }

  private isCrossOrigin(): boolean {
    return globalThis.location !== undefined && new URL(this.url).origin !== location.origin;
  }
}

function conditionOf({ resource, validators: { etag, lastModified } }: Attachment): Record<string, string> {
  if (resource === 'absent') return { 'if-none-match': '*' };
  // A weak tag never satisfies If-Match.
  if (etag !== undefined && !etag.startsWith('W/')) return { 'if-match': etag };
  return lastModified === undefined ? {} : { 'if-unmodified-since': lastModified };
}
