import { chromium } from 'playwright-core';
import { findChromium } from './find-chromium.js';
import { createProfile, removeProfile } from './profile.js';

/** Starts headless Chromium on a new profile, which lasts until `close()`. */
export async function launchBrowser() {
  const profile = await createProfile('chromium');
  const options = { executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] };
  let context = await chromium.launchPersistentContext(profile, options);

  return {
    version: context.browser().version(),

    /** Opens one more tab and resolves to its Playwright page. */
    async openTab(url) {
      const tab = await context.newPage();
      await tab.goto(url);
      return tab;
    },

    /** Quits the browser, with all its tabs, and starts it again on the same profile. */
    async restart() {
      await context.close();
      context = await chromium.launchPersistentContext(profile, options);
    },

    async close() {
      await context.close();
      await removeProfile(profile);
    },
  };
}
