import { afterAll, afterEach, beforeAll, expect, onTestFinished } from 'vitest';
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
  const requests = [];
  const served = { '/': fromRoot('test/browser/site'), '/dist/': fromRoot('dist'), ...routes };

  beforeAll(async () => {
    server = await serve(served, { headers: (path) => void requests.push(path) });
    browser = await launchBrowser();
  });

  afterEach(async () => {
    await Promise.all(tabs.splice(0).map((tab) => tab.close()));
    requests.length = 0;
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

  /** Serves another file, or some bytes, at a path. Returns the function that undoes this. */
  function replace(path, content) {
    served[path] = content;
    const restore = () => void delete served[path];
    onTestFinished(restore);
    return restore;
  }

  return { openTab, openTabWithStore, replace, requests, restart: () => browser.restart() };
}
