import { SixfoldError } from '../errors/error.js';
import MINIMUM from './minimum-browsers.json';

function hasLookbehind(): boolean {
  try {
    // A literal would stop an older browser from parsing this file.
    return new RegExp('(?<=a)b').test('ab');
  } catch {
    return false;
  }
}

/**
 * For each browser, the last thing that it gained of those that Sixfold needs. They are all part of the language, so a
 * test runner's imitation of a browser has them too.
 */
const REQUIREMENTS: Readonly<Record<string, () => boolean>> = {
  'Array.prototype.with': () => 'with' in Array.prototype,
  'Array.prototype.toReversed': () => 'toReversed' in Array.prototype,
  'lookbehind in regular expressions': hasLookbehind,
};

/** An older browser would open a store, and then fail in the middle of some call. */
export function checkBrowser(): void {
  const missing = Object.keys(REQUIREMENTS).filter((name) => !REQUIREMENTS[name]());
  if (missing.length === 0) return;
  const { Chrome, Firefox, Safari } = MINIMUM;
  throw new SixfoldError(
    'STORAGE',
    `This browser is too old for Sixfold: it lacks ${missing.join(' and ')}. ` +
      `Use Chrome ${Chrome}, Firefox ${Firefox}, Safari ${Safari} or newer.`,
  );
}
