// `npm run test:browsers`: the contract in the browsers that `npm test` leaves out. `BROWSERS=webkit,firefox` picks some.
import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { launchChromium, launchFirefox } from '../../scripts/rig/puppeteer.js';
import { launchWebKit } from '../../scripts/rig/webkit.js';
import { seededDelays } from './crash-rounds.js';
import { callIn, serveSite } from './site.js';

const LAUNCHERS = {
  firefox: launchFirefox,
  webkit: launchWebKit,
  'chromium-sqlite': () => launchChromium({ backEnd: 'sqlite' }),
};

const names = process.env.BROWSERS?.split(',') ?? Object.keys(LAUNCHERS);
for (const name of names)
  assert.ok(LAUNCHERS[name], `BROWSERS takes ${Object.keys(LAUNCHERS)}, not "${name}".`);

for (const name of names) {
  test(name, async (context) => {
    const server = await serveSite();
    context.after(() => server.close());
    const browser = await LAUNCHERS[name]();
    context.after(() => browser.close());
    context.diagnostic(browser.version);
    const tab = await browser.openTab(server.url);
    const contract = (...call) => callIn(tab, 'contract/run.js', ...call);

    for (const behaviour of await contract('caseNames'))
      await context.test(behaviour, () => contract('runCase', behaviour));

    await context.test('fetches a feature again after it failed', async () => {
      server.routes['/dist/worker-jsonld.js'] = 'missing';
      assert.equal(await contract('loadJsonLd'), 'NETWORK');
      delete server.routes['/dist/worker-jsonld.js'];
      assert.equal(await contract('loadJsonLd'), 1);
    });

    await context.test('keeps its data over a reload', async () => {
      await contract('beforeReload');
      await tab.reload();
      await contract('afterReload');
    });

    await context.test('restores a backup that was made under Node', () => contract('restoreFromNode'));

    await context.test('keeps every acknowledged commit when its worker is terminated', async () => {
      assert.ok(
        (await callIn(tab, 'cut-off.js', 'terminateWorkers', 'workload.js', 1, seededDelays(1, 10))) > 0,
      );
    });

    if (name !== 'chromium-sqlite') return;
    await context.test('is not on LevelDB', () => {
      const files = readdirSync(`${browser.profile}/Default/IndexedDB`);
      assert.ok(files.length > 0 && !files.some((file) => file.endsWith('.leveldb')), String(files));
    });
  });
}
