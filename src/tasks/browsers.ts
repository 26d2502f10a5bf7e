/** Which engine this is, for workarounds whose need no feature test shows. All work in a worker too. */

/** With this property Chromium, and no other browser, reports that it has erased a site. */
export function isChromium(): boolean {
  return 'dataLoss' in (globalThis.IDBVersionChangeEvent?.prototype ?? {});
}

export function isWebKit(): boolean {
  return !isChromium() && /AppleWebKit/.test(globalThis.navigator?.userAgent);
}

export function isWebKitWorker(): boolean {
  return isWebKit() && !globalThis.document;
}
