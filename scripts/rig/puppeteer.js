/** The browsers that Playwright cannot give: a stock Firefox, and a Chromium that can be killed and whose tabs freeze. */
import { once } from 'node:events';
import puppeteer from 'puppeteer-core';
import { requireCommand } from './debian.js';
import { findChromium } from './find-chromium.js';
import { createProfile, removeProfile } from './profile.js';

const TIMEOUT_MS = 300_000;

/** `backEnd` chooses what keeps IndexedDB, `'leveldb'` or `'sqlite'`. By default Chromium does. */
export function launchChromium({ backEnd } = {}) {
  const choice = { leveldb: 'disable', sqlite: 'enable' }[backEnd];
  if (backEnd && !choice) throw new Error(`Chromium's back ends are leveldb and sqlite, not "${backEnd}".`);
  const features = choice ? [`--${choice}-features=IdbSqliteBackingStore`] : [];
  // Chromium does not start as root with its sandbox on.
  const sandbox = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  const args = [...sandbox, '--disable-gpu', '--disable-quic', ...features];
  return launch('chromium', { executablePath: findChromium(), pipe: true, args });
}

export function launchFirefox() {
  const executablePath = process.env.FIREFOX_BIN || requireCommand('firefox-esr', 'firefox-esr');
  return launch('firefox', { browser: 'firefox', executablePath });
}

async function launch(name, options) {
  const profile = await createProfile(name);
  const start = () =>
    puppeteer.launch({
      ...options,
      // Puppeteer takes the feature switches out of the array that it is given.
      args: [...(options.args ?? [])],
      userDataDir: profile,
      timeout: TIMEOUT_MS,
      protocolTimeout: TIMEOUT_MS,
    });
  let browser = await start();

  return {
    profile,
    version: await browser.version(),

    /** Opens one more tab and resolves to its Puppeteer page. */
    async openTab(url) {
      const tab = await browser.newPage();
      await tab.goto(url, { timeout: TIMEOUT_MS });
      return tab;
    },

    /** Kills the browser and its children at once, runs `meanwhile`, and starts it again on the same profile. */
    async crash(meanwhile) {
      const child = browser.process();
      const exited = once(child, 'exit');
      // Puppeteer makes the browser the leader of a process group of its own.
      process.kill(-child.pid, 'SIGKILL');
      await exited;
      await meanwhile?.();
      browser = await start();
    },

    /** Quits the browser in good order, and starts it again on the same profile. */
    async restart() {
      await browser.close();
      browser = await start();
    },

    async close() {
      await browser.close();
      await removeProfile(profile);
    },
  };
}
