// `npm run test:leaving`. `BROWSERS=webkit,firefox` picks some browsers, and `ROUNDS` says how often a page is left.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { launchChromium, launchFirefox } from '../../scripts/rig/puppeteer.js';
import { launchWebKit } from '../../scripts/rig/webkit.js';
import { DEPARTURES, leaveOften } from './leaving.js';
import { callIn, serveSite } from './site.js';

const LAUNCHERS = { chromium: launchChromium, firefox: launchFirefox, webkit: launchWebKit };

const rounds = Number(process.env.ROUNDS ?? 50);
assert.ok(Number.isInteger(rounds) && rounds > 0, 'ROUNDS must be a positive integer.');
const timeout = 20_000 + rounds * 2000;

for (const name of process.env.BROWSERS?.split(',') ?? Object.keys(LAUNCHERS)) {
  assert.ok(LAUNCHERS[name], `BROWSERS takes ${Object.keys(LAUNCHERS)}, not "${name}".`);
  test(`${name} applies each write once, of ${rounds} pages that are left`, async (context) => {
    const server = await serveSite();
    context.after(() => server.close());
    const browser = await LAUNCHERS[name]();
    context.after(() => browser.close());
    context.diagnostic(browser.version);
    for (const departure of DEPARTURES) {
      await context.test(departure.name, { timeout }, async (own) => {
        const { returns, plainPuts } = await leaveOften(browser, server, departure, rounds);
        own.diagnostic(`plain puts kept: ${plainPuts}; returns from the back/forward cache: ${returns}`);
      });
    }
    const inTab =
      (...call) =>
      async () => {
        const tab = await browser.openTab(server.url);
        await callIn(tab, 'ended-workers.js', ...call);
        await tab.close();
      };
    await context.test(
      'workers that are ended while they write block nothing',
      { timeout },
      inTab('endOften', rounds),
    );
    for (const prefix of name === 'webkit' ? ['sixfold', 'sixfold-saved'] : []) {
      const title = `a write gets past a cached page and a dead worker in the ${prefix} database`;
      await context.test(title, { timeout }, inTab('writePastCachedPage', prefix));
    }
  });
}
