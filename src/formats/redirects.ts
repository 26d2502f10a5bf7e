/** What `fetch` does with redirects, and what a wrapper around it may hide of them. */

type Answer = { readonly url: string; readonly redirected?: boolean };

const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;

/**
 * Inrupt's `fetch` follows a redirect by asking again, so only the response's URL shows it. That URL also differs if
 * the app's `fetch` has added a query, or goes through a proxy: one that takes the URL as an argument, or the app's own.
 */
export function wasRedirected(url: string, response: Answer): boolean {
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
export function movedUrl(url: string, response: Answer): string | undefined {
  if (!response.url) return undefined;
  const [asked, final] = [new URL(url), new URL(response.url)];
  if (asked.hostname !== final.hostname || (asked.protocol === 'https:' && final.protocol !== 'https:'))
    return undefined;
  final.search ||= asked.search;
  return final.href;
}
