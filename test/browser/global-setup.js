import { buildPackage } from '../../scripts/build-package.js';
import { findChromium } from '../../scripts/rig/find-chromium.js';

/** Runs once before any browser test, so that no two files install Chromium or write dist/ at a time. */
export async function setup() {
  findChromium();
  // The types take most of a build's time, and `npm run test:package` checks them.
  await buildPackage({ dts: false });
}
