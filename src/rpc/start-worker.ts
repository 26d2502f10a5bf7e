/**
 * Finds `worker.js` beside this module. The build gives the module a file of its own, so that a bundler leaves the
 * worker out of an app that opens no store.
 */

// Not written into `new URL` below, where a bundler would see it and emit a second copy of the worker.
const here = (): string => import.meta.url;

let loaderUrl: string | undefined;

/** A bundler may put a `file:` address in place of `import.meta.url`, and that is no other origin. */
function isOnAnotherOrigin(): boolean {
  return /^https?:/.test(here()) && new URL(here()).origin !== location.origin;
}

/** A worker must start on the page's origin, but may then import from any. One loader serves every store. */
function startThroughLoader(): Worker {
  const source = `import ${JSON.stringify(new URL('./worker.js', here()).href)};`;
  loaderUrl ??= URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  return new Worker(loaderUrl, { type: 'module' });
}

export function startWorker(): Worker {
  if (isOnAnotherOrigin()) return startThroughLoader();
  // Bundlers find the worker only if it is started in exactly this form.
  return new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
}
