// `npm run test:leaving` does this fifty times over, in Firefox and WebKit too, and with the back/forward cache, which
// Playwright turns off.
import { afterAll, beforeAll, test } from 'vitest';
import { launchBrowser } from '../../scripts/rig/browser.js';
import { DEPARTURES, leaveOften } from '../browsers/leaving.js';
import { serveSite } from '../browsers/site.js';

let server, browser;
beforeAll(async () => void ([server, browser] = await Promise.all([serveSite(), launchBrowser()])));
afterAll(() => Promise.all([browser?.close(), server?.close()]));

test.each(DEPARTURES.filter(({ way }) => way !== 'back button'))(
  'writes are applied once, and seen by the next first read: $name',
  (departure) => leaveOften(browser, server, departure, 2),
);
