/**
 * Finds the worker's scripts. The build gives this module a file of its own, so that a bundler leaves them out of an
 * app that opens no store.
 */

// Not written into `new URL` below, where a bundler would see it and emit a second copy of the worker.
const here = (): string => import.meta.url;
const beside = (file: string): string => new URL(file, here()).href;

/** By the script that each imports. One serves every store. */
const loaderUrls = new Map<string, string>();

/** A bundler may put a `file:` URL in place of `import.meta.url`, and that is no other origin. */
function isOnAnotherOrigin(): boolean {
  return /^https?:/.test(here()) && new URL(here()).origin !== location.origin;
}

/** A worker must start on the page's origin, but may then import from any. */
function startThroughLoader(url: string): Worker {
  if (!loaderUrls.has(url)) {
    const loader = new Blob([`import ${JSON.stringify(url)};`], { type: 'text/javascript' });
    loaderUrls.set(url, URL.createObjectURL(loader));
  }
  return new Worker(loaderUrls.get(url)!, { type: 'module' });
}

function startCore(): Worker {
  if (isOnAnotherOrigin()) return startThroughLoader(beside('worker-core.js'));
  // Bundlers find the worker only if it is started in exactly this form.
  return new Worker(new URL('./worker-core.js', import.meta.url), { type: 'module' });
}

function startWhole(): Worker {
  const url = beside('worker.js');
  return isOnAnotherOrigin() ? startThroughLoader(url) : new Worker(url, { type: 'module' });
}

/**
 * The ways to start the worker, in the order to try them. A bundler such as esbuild moves this module and leaves its
 * URLs as they are, and the app then copies `worker.js` beside the bundle. One that copies the files under their own
 * names looks the same.
 */
export function defaultWorkers(): (() => Worker)[] {
  const wasMoved = !new URL(here()).pathname.endsWith('/start-worker.js');
  const hasOwnUrls = new URL('./bundler-probe.txt', import.meta.url).href === beside('bundler-probe.txt');
  return wasMoved && hasOwnUrls ? [startWhole, startCore] : [startCore];
}
