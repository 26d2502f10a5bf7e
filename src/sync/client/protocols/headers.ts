/** What a response says of the document that it carries. */
import { publicUrl } from '../../../errors/describe.js';
import { SixfoldError } from '../../../errors/error.js';
import { findFormat } from '../../../formats/format.js';
import { isStrong, type Offers, type Validators } from '../../validators.js';
import type { Http } from '../http.js';
import { unsettledSince } from './etags.js';

const STORAGE_DESCRIPTION = 'http://www.w3.org/ns/solid/terms#storageDescription';

export function offersOf({ headers, url }: Response): Offers {
  const absolute = (reference: string | null | undefined): string | undefined => {
    try {
      return reference ? new URL(reference, url).href : undefined;
    } catch {
      return undefined;
    }
  };
  const links = [...(headers.get('link') ?? '').matchAll(/<([^>]*)>([^<]*)/g)];
  const description = links.find(([, , parameters]) => parameters.includes(STORAGE_DESCRIPTION))?.[1];
  const isSolid = links.some(([, , parameters]) => /rel="?acl\b/.test(parameters)) || undefined;
  return { description: absolute(description), socket: absolute(headers.get('updates-via')), isSolid };
}

/** Node Solid Server turns a `true` that is written in quotes into `false` when it patches the document. */
async function mayQuoteTrue(response: Response, contentType = ''): Promise<boolean> {
  // A browser wraps the stream's own error in a TypeError.
  const text = await response
    .clone()
    .text()
    .catch(() => {
      throw new SixfoldError('NETWORK', `${publicUrl(response.url)} broke off its answer.`);
    });
  return (findFormat(contentType) === 'turtle' ? /["']true["']/ : /true/).test(text);
}

export async function validatorsOf(
  http: Http,
  known: Validators,
  response: Response,
  askedAt: number,
): Promise<Validators> {
  const { headers } = response;
  const [etag, lastModified, contentType, acceptPatch, vary] = [
    'etag',
    'last-modified',
    'content-type',
    'accept-patch',
    'vary',
  ].map((name) => headers.get(name) ?? undefined);
  const mayPatchBlindly = acceptPatch !== undefined && !isStrong(etag);
  // Across origins `Vary` may be hidden.
  const isNegotiated =
    vary === undefined ? response.type === 'cors' && acceptPatch !== undefined : /accept(?!-)/i.test(vary);
  return {
    etag,
    lastModified,
    contentType,
    acceptPatch,
    offers: offersOf(response),
    isNegotiated: isNegotiated || undefined,
    unsettledSince: unsettledSince(http, known, headers, askedAt),
    isFragile: (mayPatchBlindly && (await mayQuoteTrue(response, contentType))) || undefined,
  };
}
