/**
 * Some servers make an ETag from the second of the last change, as the Community Solid Server did up to 7.1.7. A further
 * change in that second leaves it the same, so a 304 would hide that change, and `If-Match` would let a write erase it.
 * Such a tag is relied on only once the document has been read again, after that second.
 */
import { isStrong, type Validators } from '../../validators.js';
import type { Http } from '../http.js';

const SECOND_MS = 1_000;
/** Timers may fire a little early by `Date.now()`. */
const MARGIN_MS = 20;
/** Across origins `Date` is hidden, and this device's clock has to do. */
const CLOCK_SKEW_MS = 300_000;
const DAY_MS = 86_400_000;

/** The time that a tag has in it as seconds or milliseconds since 1970, if it is near `time`. */
function timeIn(etag: string, time: number, tolerance: number): number | undefined {
  return [...etag.matchAll(/(?<!\d)\d{10}(\d{3})?(?!\d)/g)]
    .map(([digits, milliseconds]) => Number(digits) * (milliseconds ? 1 : SECOND_MS))
    .find((found) => Math.abs(found - time) < tolerance);
}

function mayStayTheSame(http: Http, etag: string, headers: Headers): boolean {
  const [modified, date] = ['last-modified', 'date'].map((name) => Date.parse(headers.get(name) ?? ''));
  const inTag = modified ? timeIn(etag, modified, SECOND_MS) : timeIn(etag, date || Date.now(), DAY_MS);
  if (inTag !== undefined && inTag % SECOND_MS !== 0) http.hasFineTags = true;
  const changed = modified || inTag;
  if (http.hasFineTags || !changed) return false;
  return date ? date - changed < 2 * SECOND_MS : Date.now() - changed < CLOCK_SKEW_MS;
}

/** The `unsettledSince` of a response's ETag. `askedAt` is when its request was made. */
export function unsettledSince(
  http: Http,
  known: Validators,
  headers: Headers,
  askedAt: number,
): number | undefined {
  const etag = headers.get('etag');
  if (etag === null || !mayStayTheSame(http, etag, headers)) return undefined;
  if (etag !== known.etag) return Date.now();
  const since = known.unsettledSince;
  // The clock may have been set back.
  return since === undefined || askedAt - since >= SECOND_MS ? undefined : Math.min(since, Date.now());
}

/** How long to wait before reading the document again, if a write cannot rest on its ETag yet. */
export function timeToSettle({ etag, unsettledSince: since }: Validators): number | undefined {
  if (since === undefined || !isStrong(etag)) return undefined;
  return Math.max(0, Math.min(SECOND_MS, since + SECOND_MS - Date.now())) + MARGIN_MS;
}
