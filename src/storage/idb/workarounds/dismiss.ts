/**
 * Workaround: when WebKit puts a page in the back/forward cache, a transaction that its worker has open stays open, and
 * blocks the database for every tab. Only an upgrade makes WebKit close that connection. Chromium, for its part, tidies
 * a site's files only while it has no connection. Remove with `shrink-files.ts`, once the oldest supported Safari aborts
 * such a transaction.
 */

/** The version by which a connection knows that the upgrade will be called off. */
export const DISMISSAL = 2 ** 30;

/** How long a page leaves its request standing. Openings wait meanwhile, and a cached page gives way at once. */
const WITHDRAW_MS = 200;

/**
 * Makes every tab close its connection for the time being, by starting an upgrade and calling it off. Never rejects. For
 * a store's own database only a page may call it: WebKit might commit the upgrade of a worker that is being ended.
 */
export function dismissConnections(databaseName: string, factory = indexedDB): Promise<void> {
  return new Promise((resolve) => {
    const request = factory.open(databaseName, DISMISSAL);
    request.onupgradeneeded = () => request.transaction!.abort();
    request.onsuccess = () => resolve(request.result.close());
    request.onblocked = request.onerror = (event) => resolve(event.preventDefault());
  });
}

/**
 * The same for a page in WebKit. There the connection of a worker that was ended during a transaction never answers an
 * upgrade, and the request would block every later opening. A request can be withdrawn only by destroying its document,
 * so it is made in an empty frame.
 */
export function dismissFromPage(databaseName: string): void {
  const frame = document.head.appendChild(document.createElement('iframe'));
  const withdraw = (): void => {
    removeEventListener('pagehide', withdraw);
    frame.remove();
  };
  addEventListener('pagehide', withdraw);
  setTimeout(withdraw, WITHDRAW_MS);
  void dismissConnections(databaseName, frame.contentWindow?.indexedDB);
}
