import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { fromRoot } from '../root.js';
import { findChromium } from './find-chromium.js';

/**
 * Starts headless Chromium on a new profile, which lasts until `close()`. The profile is a persistent
 * one because an incognito context keeps IndexedDB in memory, and so may the system's temporary folder.
 */
export async function launchBrowser() {
  const profiles = fromRoot('.cache/profiles');
  await mkdir(profiles, { recursive: true });
  const profile = await mkdtemp(join(profiles, 'chromium-'));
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
      await rm(profile, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
