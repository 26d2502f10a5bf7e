import { afterAll, afterEach, beforeAll, expect } from 'vitest';
import { launchBrowser } from '../../../scripts/rig/browser.js';
import { serveDemo } from './server.js';
import { DESKTOP, User } from './user.js';

/**
 * Gives the tests the demo after its first visit, and a `user` whose tab stays open throughout. After each test the
 * other tabs and devices are closed and the network is back. An unhandled error, a native dialog or an error notice that the test
 * has not dismissed fails it.
 */
export function useDemo() {
  let browser;
  const others = [];
  const devices = [];
  const mishaps = [];

  async function openTab(hash = '', device = browser) {
    const tab = await device.openTab('about:blank');
    tab.on('pageerror', (error) => mishaps.push(error));
    tab.on('dialog', (dialog) => (mishaps.push(dialog.message()), dialog.dismiss()));
    await tab.setViewportSize(DESKTOP);
    await tab.goto(demo.server.url + hash);
    return new User(tab);
  }

  const demo = {
    server: undefined,
    user: undefined,

    async openSecondTab(hash) {
      others.push(await openTab(hash));
      return others.at(-1);
    },

    /** A browser with a profile of its own, at a file of the demo's that runs no script. */
    async openOtherDevice() {
      devices.push(await launchBrowser());
      return openTab('icon.svg', devices.at(-1));
    },

    /** The server goes too, so that nothing can pass by a route that the browser's switch does not cover. */
    async setOffline(isOffline) {
      demo.server.setDown(isOffline);
      await demo.user.tab.context().setOffline(isOffline);
    },
  };

  beforeAll(async () => {
    demo.server = await serveDemo();
    browser = await launchBrowser();
    demo.user = await openTab();
    await demo.user.noteTitles.first().waitFor();
  });

  afterEach(async () => {
    const { user } = demo;
    await Promise.all(others.splice(0).map(({ tab }) => tab.close()));
    await Promise.all(devices.splice(0).map((device) => device.close()));
    await demo.setOffline(false);
    mishaps.push(...(await user.tab.getByRole('alert').allTextContents()));
    await user.tab.evaluate(() => document.getElementById('notices').replaceChildren());
    expect(mishaps.splice(0)).toEqual([]);
  });

  afterAll(async () => {
    await browser?.close();
    await demo.server?.close();
  });

  return demo;
}
