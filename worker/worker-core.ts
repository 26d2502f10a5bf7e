/** The default worker: the core alone, which fetches each feature on first use. */
import { isChromium } from '../src/tasks/browsers.js';
import { sleep } from '../src/tasks/timers.js';
import { Parts } from './parts.js';
import { serve } from './serve.js';

/** The build writes a `new URL(…, import.meta.url)` here for each part, so that an app's bundler copies the file. */
declare const PART_URLS: Readonly<Record<string, () => URL>>;

/** Turbopack's stand-in for `URL` has only a path. */
const absolute = (url: string): string => (url.startsWith('/') ? location.origin + url : url);

const run = (url: string): Promise<unknown> =>
  import(/* @vite-ignore */ /* webpackIgnore: true */ /* turbopackIgnore: true */ url);

/**
 * Workaround: Firefox and WebKit cancel a worker's requests when its page starts to navigate, and again when it enters
 * the back/forward cache. A write that failed for that would not be saved, so the script is asked for again.
 * Remove when the oldest supported versions of both let such a request finish.
 */
async function runScript(url: string): Promise<unknown> {
  for (const delay of isChromium() ? [] : [50, 250]) {
    try {
      return await run(url);
    } catch {
      await sleep(delay);
      url += '#';
    }
  }
  return run(url);
}

// The parts call it by this name.
Object.assign(globalThis, { sixfoldParts: new Parts((name) => absolute(PART_URLS[name]().href), runScript) });

serve();
