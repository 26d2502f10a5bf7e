import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchBrowser } from '../../scripts/rig/browser.js';
import { serve } from '../../scripts/rig/server.js';
import { fromRoot } from '../../scripts/root.js';

/**
 * Gives a test file a server and a browser of its own. The page, site/index.html, has the built package
 * on `window`. After each test its tabs are closed, and an error that no one handled in them fails it.
 */
export function useSite(routes = {}) {
  let server, browser;
  const tabs = [];
  const unhandled = [];

  beforeAll(async () => {
    server = await serve({ '/': fromRoot('test/browser/site'), '/dist/': fromRoot('dist'), ...routes });
    browser = await launchBrowser();
  });

  afterEach(async () => {
    await Promise.all(tabs.splice(0).map((tab) => tab.close()));
    // Scripts that fail on purpose say so in their message.
    expect(unhandled.splice(0).filter((error) => !error.message.includes('on purpose'))).toEqual([]);
  });

  afterAll(async () => {
    await browser?.close();
    await server?.close();
  });

  async function openTab(path = '') {
    const tab = await browser.openTab(server.url + path);
    tab.on('pageerror', (error) => unhandled.push(error));
    tabs.push(tab);
    return tab;
  }

  /** Opens a tab in which `window.store` is the named store. `entry` is `sixfold` or `inThread`. */
  async function openTabWithStore(name, { entry = 'sixfold', path, ...options } = {}) {
    const tab = await openTab(path);
    await tab.evaluate(
      async ([entry, name, options]) => void (window.store = await window[entry].openStore(name, options)),
      [entry, name, options],
    );
    return tab;
  }

  return { openTab, openTabWithStore, restart: () => browser.restart() };
}
