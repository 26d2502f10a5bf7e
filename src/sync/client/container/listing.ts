/** Reads which documents a container has, and those below it. */
import type { Caller } from '../../../client/caller.js';
import { publicUrl } from '../../../errors/describe.js';
import { hasCode, SixfoldError } from '../../../errors/error.js';
import { encodeIri, isIriTerm, valueOfTerm } from '../../../terms/encoded-term.js';
import { groupBy } from '../../../terms/group-by.js';
import { RDF_TYPE } from '../../../terms/rdf-terms.js';
import { keyOfUrl, parentOf, urlIn } from '../../member-urls.js';
import type { Offers } from '../../validators.js';
import type { EncodedTriple } from '../../replica/triples.js';
import { describe } from '../documents.js';
import type { Http } from '../http.js';
import { isRdfType } from '../protocols/document.js';
import { forEachAtOnce } from './at-once.js';

const [CONTAINS, MODIFIED, MTIME, SIZE] = [
  'http://www.w3.org/ns/ldp#contains',
  'http://purl.org/dc/terms/modified',
  'http://www.w3.org/ns/posix/stat#mtime',
  'http://www.w3.org/ns/posix/stat#size',
].map(encodeIri);
const MEDIA_TYPE_CLASS = /^http:\/\/www\.w3\.org\/ns\/iana\/media-types\/(.+)#Resource$/;
const MAX_CONTAINERS = 10_000;

export interface ListedDocument {
  readonly iri: string;
  /** The listing's time and size of the last change, if it gives a time. */
  readonly stamp?: string;
  /** Whether that time has fractions of a second. */
  readonly isPrecise: boolean;
}

export class Listing {
  /** By `keyOfUrl`. It leaves out those that are listed as another kind of file than RDF. */
  readonly documents = new Map<string, ListedDocument>();
  /** The URLs of the containers that were read, the outermost first. */
  readonly containers: string[] = [];
  /** Why some container below could not be read. */
  readonly failures: unknown[] = [];
  offers: Offers | undefined;
  /** For each container that was read, all of its members. */
  private readonly members = new Map<string, Set<string>>();

  constructor(private readonly url: string) {}

  get exists(): boolean {
    return this.containers.length > 0;
  }

  /** Whether it shows that the document is not there: the innermost container above it that was read lacks it. */
  lacks(url: string): boolean {
    for (let child = url; child.length > this.url.length; child = parentOf(child)) {
      const members = this.members.get(keyOfUrl(parentOf(child)));
      if (members) return !members.has(keyOfUrl(child));
    }
    return false;
  }

  /** Returns the containers in it. A member that it claims from elsewhere is passed over. */
  add(url: string, triples: readonly EncodedTriple[]): string[] {
    const facts = groupBy(triples, ([subject]) => [subject]);
    const members = new Set<string>();
    const nested: string[] = [];
    for (const [, predicate, member] of triples) {
      const iri = predicate === CONTAINS && isIriTerm(member) ? valueOfTerm(member) : '';
      const child = urlIn(this.url, iri);
      if (!child || keyOfUrl(parentOf(child)) !== keyOfUrl(url) || members.has(keyOfUrl(child))) continue;
      members.add(keyOfUrl(child));
      const valuesOf = (wanted: string): string[] =>
        (facts.get(member) ?? [])
          .filter(([, p]) => p === wanted)
          .map(([, , value]) => valueOfTerm(value))
          .sort();
      const types = valuesOf(RDF_TYPE).flatMap((type) => MEDIA_TYPE_CLASS.exec(type)?.[1] ?? []);
      const times = [...valuesOf(MODIFIED), ...valuesOf(MTIME)];
      const stamp = times.length > 0 ? [...times, ...valuesOf(SIZE)].join() : undefined;
      if (child.endsWith('/')) nested.push(child);
      else if (types.length === 0 || types.some((type) => isRdfType(type) || type === 'text/n3'))
        this.documents.set(keyOfUrl(child), {
          iri,
          stamp,
          isPrecise: times.some((time) => /\.0*[1-9]/.test(time)),
        });
    }
    this.members.set(keyOfUrl(url), members);
    this.containers.push(url);
    return nested;
  }
}

/** Reads the container, and those below it that `enters` accepts. */
export async function readListing(
  caller: Caller,
  http: Http,
  url: string,
  enters: (url: string) => boolean,
): Promise<Listing> {
  const listing = new Listing(url);
  const { triples, offers } = await describe(caller, http, url);
  listing.offers = offers;
  for (let level = triples ? listing.add(url, triples).filter(enters) : []; level.length > 0;) {
    if (listing.containers.length + level.length > MAX_CONTAINERS) {
      throw new SixfoldError(
        'LIMIT',
        `${publicUrl(url)} has more than ${MAX_CONTAINERS} containers below it. Attach those that the app needs.`,
      );
    }
    const next: string[][] = [];
    await forEachAtOnce(level, async (nested) => {
      try {
        const read = await describe(caller, http, nested);
        if (read.triples) next.push(listing.add(nested, read.triples).filter(enters));
      } catch (error) {
        // What the user may not read is not theirs to sync.
        if (!(hasCode(error, 'NETWORK') && error.status === 403)) listing.failures.push(error);
      }
    });
    level = next.flat();
  }
  return listing;
}
