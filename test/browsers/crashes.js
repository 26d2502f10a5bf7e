// `npm run test:crashes`. `ROUNDS` and `SEED` vary it, and `BACK_END` is `leveldb` or `sqlite`.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { launchChromium } from '../../scripts/rig/puppeteer.js';
import { CUTS, runRounds } from './crash-rounds.js';
import { serveSite } from './site.js';

const [rounds, seed] = [process.env.ROUNDS ?? 50, process.env.SEED ?? 1].map(Number);
assert.ok(Number.isInteger(rounds) && rounds > 0, 'ROUNDS must be a positive integer.');
assert.ok(Number.isInteger(seed), 'SEED must be an integer.');

const WORKLOADS = {
  'single writes': 'workload.js',
  'group commits, migrations and restores': 'lifecycle-workload.js',
};
const RUNS = Object.entries(WORKLOADS).flatMap((entry) => Object.keys(CUTS).map((cut) => [...entry, cut]));

for (const [title, workload, cut] of RUNS) {
  test(`${title}: every acknowledged commit is there, and none in part, after ${cut} ${rounds} times`, async (context) => {
    const server = await serveSite();
    context.after(() => server.close());
    const browser = await launchChromium({ backEnd: process.env.BACK_END });
    context.after(() => browser.close());

    const outcome = await runRounds(cut, { browser, url: server.url, workload, seed, rounds });

    context.diagnostic(`${browser.version}, seed ${seed}: ${JSON.stringify(outcome)}`);
    assert.ok(outcome.acknowledged >= rounds);
  });
}
