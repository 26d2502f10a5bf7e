/** What `fetch` does with redirects, and what a wrapper around it may hide of them. */
import type { Fetch } from '../../rpc/fetch.js';
import { ignore } from '../../tasks/serial.js';

const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;

/**
 * Inrupt's `fetch` follows a redirect by asking again, so only the response's URL shows it. That URL also differs if
 * the app's `fetch` has added a query, or goes through a proxy: one that takes the URL as an argument, or the app's own.
 */
export function wasRedirected(url: string, response: Response): boolean {
  if (response.redirected) return true;
  if (!response.url) return false;
  try {
    const [asked, final] = [new URL(url), new URL(response.url)];
    if (asked.origin === final.origin) return asked.pathname !== final.pathname;
    const place = asked.host + asked.pathname;
    const isArgument = [place, encodeURIComponent(place)].some((text) =>
      (final.pathname + final.search).includes(text),
    );
    const isOwn =
      final.origin === globalThis.location?.origin ||
      (LOOPBACK.test(final.hostname) && !LOOPBACK.test(asked.hostname));
    return !isArgument && !isOwn;
  } catch {
    return false;
  }
}

/** Where a redirected request ended, if it may be sent there. Another host must not get the app's credentials. */
export function movedUrl(url: string, response: Response): string | undefined {
  if (!response.url) return undefined;
  const [asked, final] = [new URL(url), new URL(response.url)];
  if (asked.hostname !== final.hostname || (asked.protocol === 'https:' && final.protocol !== 'https:'))
    return undefined;
  final.search ||= asked.search;
  return final.href;
}

/** Sends a form that changes nothing. On a 301, 302 or 303 `fetch` drops the body of a POST, so it is sent again. */
export async function postQuery(
  fetch: Fetch,
  url: string,
  init: RequestInit,
  form: Record<string, string>,
): Promise<Response> {
  const post = (to: string): Promise<Response> =>
    fetch(to, { ...init, method: 'POST', body: new URLSearchParams(form) });
  const response = await post(url);
  const hasResults = response.ok && /sparql-results\+json/.test(response.headers.get('content-type') ?? '');
  if (hasResults || !wasRedirected(url, response)) return response;
  response.body?.cancel().catch(ignore);
  const moved = movedUrl(url, response);
  return moved
    ? post(moved)
    : fetch(`${url}${url.includes('?') ? '&' : '?'}${new URLSearchParams(form)}`, init);
}
