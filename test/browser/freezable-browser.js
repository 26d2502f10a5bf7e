import puppeteer from 'puppeteer-core';
import { findChromium } from '../../scripts/rig/find-chromium.js';

/**
 * A Chromium whose tabs can be frozen. Playwright keeps every tab visible, and the command to freeze a visible tab
 * does nothing, so this one is driven by Puppeteer.
 */
export async function launchFreezableBrowser() {
  const browser = await puppeteer.launch({
    executablePath: findChromium(),
    pipe: true,
    args: ['--no-sandbox', '--disable-gpu', '--disable-quic'],
  });
  return {
    async openTab(url) {
      const tab = await browser.newPage();
      await tab.goto(url);
      return tab;
    },
    close: () => browser.close(),
  };
}

/** Resolves to the function that wakes the tab, and fails if it was never frozen. */
export async function freeze(tab) {
  const devTools = await tab.createCDPSession();
  await tab.evaluate(() => {
    window.wasFrozen = false;
    document.addEventListener('freeze', () => (window.wasFrozen = true));
  });
  await devTools.send('Page.setWebLifecycleState', { state: 'frozen' });
  return async () => {
    await devTools.send('Page.setWebLifecycleState', { state: 'active' });
    if (!(await tab.evaluate(() => window.wasFrozen))) throw new Error('The tab was not frozen.');
  };
}
