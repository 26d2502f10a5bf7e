/** A graph as one web resource: a file on any server, a Solid resource, or a graph of a Graph Store. */
import { publicUrl } from '../../../errors/describe.js';
import { hasCode, SixfoldError } from '../../../errors/error.js';
import { findFormat, type Format } from '../../../formats/format.js';
import type { Attachment } from '../../replica/attachment.js';
import { isStrong } from '../../validators.js';
import type { PushStrategy } from '../../replica/push.js';
import type { Summary } from '../../replica/summary.js';
import { NotRdf } from '../errors.js';
import { discard, type Http, isHtml, refusal } from '../http.js';
import { unsettledSince } from './etags.js';
import { BAD_CONTENT, type Protocol, type Sent, type ServerState } from './protocol.js';
import { offersOf, validatorsOf } from './headers.js';
import { Writes } from './writes.js';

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

/** The resource may have changed since it was read. */
const CLASH = [409, 412];
/** The server does not take this kind of request, but may take the whole document. */
const UNSUPPORTED = [405, 415, 501];
/** The server cannot give the resource as RDF. */
const NOT_CONVERTIBLE = [406, 415, 501];

interface DocumentOptions {
  /** A POST adds triples to the resource, as on a Graph Store. */
  readonly appends?: boolean;
  /** It is a member of a container, and so may be a file of any kind. */
  readonly isMember?: boolean;
}

type Reading = Pick<Summary, 'validators' | 'resource' | 'hasWork'>;

export class DocumentProtocol implements Protocol {
  private readonly writes: Writes;
  /** The conditions that the server's CORS set-up does not allow. */
  private readonly blocked = new Set<string>();
  private storedFormat: Format | undefined;

  constructor(
    private readonly http: Http,
    private readonly url: string,
    private readonly options: DocumentOptions = {},
  ) {
    this.writes = new Writes(http, url);
  }

  async read(reading: Reading): Promise<ServerState> {
    const { url } = this;
    const { validators: known, resource, hasWork } = reading;
    // Without a strong ETag, a PUT overwrites whatever is written after this read. So no request may come between them.
    if (hasWork && !isStrong(known.etag)) await this.formatFor(reading);
    const askedAt = Date.now();
    // The first release kept no offers, and a 304 would not bring them.
    const etag =
      resource === 'present' && known.unsettledSince === undefined && known.offers ? known.etag : undefined;
    const response =
      etag === undefined
        ? await this.get()
        : await this.get({ 'if-none-match': etag }).catch((error: unknown) => {
            // A static host may refuse the preflight that the condition causes, which looks like being offline.
            if (hasCode(error, 'NETWORK') && this.isCrossOrigin()) return this.get();
            throw error;
          });

    const { status } = response;
    if (status === 304 && etag !== undefined) return { kind: 'unchanged' };
    if (this.options.isMember && resource !== 'present' && isOtherFile(response)) {
      discard(response);
      throw new NotRdf(
        'NETWORK',
        `${publicUrl(url)} is not an RDF document. Write to a graph with another name.`,
      );
    }
    if (status !== 200) {
      const error = refusal('GET', url, response);
      if (status === 404 || status === 410)
        return { kind: 'missing', error, validators: { offers: offersOf(response) } };
      throw error;
    }
    if (isHtml(response)) {
      discard(response);
      throw new SixfoldError(
        'NETWORK',
        `${publicUrl(url)} answered with an HTML page, not RDF. It may be a sign-in page.`,
      );
    }
    return {
      kind: 'document',
      response,
      validators: await validatorsOf(this.http, known, response, askedAt),
    };
  }

  strategiesFor({ validators, resource }: Attachment): PushStrategy[] {
    const offered = resource === 'present' ? (validators.acceptPatch ?? '') : '';
    const patches = [...PATCH_TYPES]
      .filter(([, type]) => offered.includes(type))
      .map(([strategy]) => strategy);
    // Where a PUT cannot be told to only create, a POST at least overwrites nothing.
    const appends = this.options.appends && (resource === 'present' || this.blocked.has('if-none-match'));
    return [...patches, ...(appends ? (['additions'] as const) : []), 'whole'];
  }

  /** A Solid server converts on GET but stores a PUT as it is sent, so the format that was read may not be the stored one. */
  async formatFor({
    validators: { contentType = '', isNegotiated },
    resource,
  }: Omit<Reading, 'hasWork'>): Promise<Format> {
    const extension = /\.(\w+)$/.exec(new URL(this.url).pathname)?.[1];
    const read = findFormat(contentType) ?? findFormat(extension ?? '') ?? 'turtle';
    if (!isNegotiated || resource !== 'present' || this.options.appends) return read;
    if (!this.storedFormat) {
      const response = discard(await this.get({ accept: '*/*' }));
      if (response.status >= 429) throw refusal('GET', this.url, response);
      this.storedFormat = findFormat(response.ok ? (response.headers.get('content-type') ?? '') : '') ?? read;
    }
    return this.storedFormat;
  }

  async send(attachment: Attachment, strategy: PushStrategy, body: string, format: Format): Promise<Sent> {
    const method = PATCH_TYPES.has(strategy) ? 'PATCH' : strategy === 'additions' ? 'POST' : 'PUT';
    const type = { 'content-type': PATCH_TYPES.get(strategy) ?? MEDIA_TYPES[format] };
    const response = await this.write(attachment, method, type, body);
    if ('kind' in response) return response;

    const { ok, status, headers } = response;
    if (ok) return this.successOf(attachment, method, headers);
    const error = refusal(method, this.url, response);
    if (CLASH.includes(status)) return { kind: 'clashed', error };
    if (method !== 'PUT' && (UNSUPPORTED.includes(status) || (method === 'POST' && status === 404)))
      return { kind: 'refused', error, blames: 'strategy' };
    if (BAD_CONTENT.includes(status))
      return { kind: 'refused', error, blames: method === 'PATCH' && status !== 413 ? 'either' : 'edits' };
    if (response.status === 500) return { kind: 'failed', error };
    throw error;
  }

  async remove(attachment: Attachment): Promise<void> {
    const response = await this.write(attachment, 'DELETE');
    if (!('kind' in response) && !response.ok && ![404, 410, 412].includes(response.status))
      throw refusal('DELETE', this.url, response);
  }

  /** HTTP lets a server answer a PUT with an ETag only if it has stored the document unchanged. */
  private successOf({ validators }: Attachment, method: string, headers: Headers): Sent {
    const etag = headers.get('etag') ?? undefined;
    if (!isStrong(etag)) return { kind: 'accepted' };
    const since = unsettledSince(this.http, {}, headers, 0);
    const mayBeCoarse =
      since !== undefined || (validators.lastModified !== undefined && !this.http.hasFineTags);
    if (mayBeCoarse) return { kind: 'accepted' };
    if (method !== 'PUT') return { kind: 'accepted', etag };
    return { kind: 'stored', validators: { ...validators, etag, lastModified: undefined } };
  }

  private async write(
    attachment: Attachment,
    method: string,
    headers?: object,
    body?: string,
  ): Promise<Response | Sent> {
    const condition = conditionOf(attachment);
    const name = Object.keys(condition).find((header) => !this.blocked.has(header));
    const send = (): Promise<Response | Sent> =>
      this.writes.send({ method, body, headers: { ...headers, ...(name && condition) } });
    const isInContainer = this.options.isMember || attachment.validators.offers?.isSolid;
    const changesMembers = isInContainer && (method === 'DELETE' || attachment.resource !== 'present');
    try {
      return await (changesMembers ? this.http.changeMembers(this.url, send) : send());
    } catch (error) {
      if (!name || !hasCode(error, 'NETWORK') || !(await this.isBlocked(condition))) throw error;
      this.blocked.add(name);
      return { kind: 'clashed', error };
    }
  }

  /**
   * A preflight that refuses a header, as Fuseki's does for `If-None-Match`, looks like being offline. It is told from
   * that by reads, which fail with the header before and after one that succeeds without it.
   */
  private async isBlocked(condition: Record<string, string>): Promise<boolean> {
    const arrives = (headers?: object): Promise<boolean> =>
      this.get(headers)
        .then(discard)
        .then(
          () => true,
          () => false,
        );
    return (
      this.isCrossOrigin() && !(await arrives(condition)) && (await arrives()) && !(await arrives(condition))
    );
  }

  /** Past the browser's cache, which would ask with an ETag of its own choice. */
  private get(headers?: object): Promise<Response> {
    return this.http.request(this.url, { headers: { accept: ACCEPT, ...headers }, cache: 'no-store' });
  }

  private isCrossOrigin(): boolean {
    return globalThis.location !== undefined && new URL(this.url).origin !== location.origin;
  }
}

/** Plain JSON and XML are read as RDF only where the app has named the URL itself. */
export const isRdfType = (contentType: string): boolean =>
  Object.values(MEDIA_TYPES).includes(contentType.split(';', 1)[0].trim().toLowerCase());

function isOtherFile({ status, headers }: Response): boolean {
  return status === 200 ? !isRdfType(headers.get('content-type') ?? '') : NOT_CONVERTIBLE.includes(status);
}

function conditionOf({ resource, validators: { etag, lastModified } }: Attachment): Record<string, string> {
  if (resource === 'absent') return { 'if-none-match': '*' };
  if (isStrong(etag)) return { 'if-match': etag };
  return lastModified === undefined ? {} : { 'if-unmodified-since': lastModified };
}
