/** The default worker: the core alone, which fetches each feature on first use. */
import { Parts } from './parts.js';
import { serve } from './serve.js';

const parts = new Parts(
  (url) => import(/* @vite-ignore */ /* webpackIgnore: true */ /* turbopackIgnore: true */ url),
);
// The parts call it by this name.
Object.assign(globalThis, { sixfoldParts: parts });

serve((urls) => parts.locate(urls));
