/** The default worker: the core alone, which fetches each feature on first use. */
import { Parts } from './parts.js';
import { serve } from './serve.js';

/** The build writes a `new URL(…, import.meta.url)` here for each part, so that an app's bundler copies the file. */
declare const PART_URLS: Readonly<Record<string, () => URL>>;

/** Turbopack's stand-in for `URL` has only a path. */
const absolute = (url: string): string => (url.startsWith('/') ? location.origin + url : url);

// The parts call it by this name.
Object.assign(globalThis, {
  sixfoldParts: new Parts(
    (name) => absolute(PART_URLS[name]().href),
    (url) => import(/* @vite-ignore */ /* webpackIgnore: true */ /* turbopackIgnore: true */ url),
  ),
});

serve();
