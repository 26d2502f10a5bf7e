// `npm run test:leaving` does this fifty times over, and in Firefox and WebKit too.
import { afterAll, beforeAll, test } from 'vitest';
import { launchChromium } from '../../scripts/rig/puppeteer.js';
import { DEPARTURES, leaveOften } from '../browsers/leaving.js';
import { serveSite } from '../browsers/site.js';

let server, browser;
beforeAll(async () => void ([server, browser] = await Promise.all([serveSite(), launchChromium()])));
afterAll(() => Promise.all([browser?.close(), server?.close()]));

test.each(DEPARTURES)('writes are applied once, and seen by the next first read: $name', (departure) =>
  leaveOften(browser, server, departure, 2),
);
