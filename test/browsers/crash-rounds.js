/** Cuts a writer off again and again. After each cut the page checks the store; see ../browser/site/cut-off.js. */
import { setTimeout as sleep } from 'node:timers/promises';
import { callIn } from './site.js';

const LONGEST_DELAY_MS = 800;
/** A store is cut off this often before the next seed starts on a new one, which keeps the checks short. */
const ROUNDS_PER_STORE = 10;

export function seededDelays(seed, count) {
  let state = seed;
  return Array.from({ length: count }, () => {
    state = (Math.imul(state, 1103515245) + 12345) >>> 0;
    return Math.floor((state / 2 ** 32) * LONGEST_DELAY_MS);
  });
}

/** Opens a tab that checks the store and then writes on. Resolves once it has had one commit acknowledged. */
async function startWriter(browser, url, workload, seed, progress) {
  const tab = await browser.openTab(url);
  const first = progress.acknowledged;
  await new Promise((started, failed) => {
    let steps = 0;
    const onStep = ({ number, kind }) => {
      Object.assign(progress, { acknowledged: number - 1, kind });
      if (++steps === 2) started();
    };
    const onFailure = (message) => failed((progress.failure = new Error(message)));
    tab
      .exposeFunction('report', ({ step, failure }) => (step ? onStep(step) : onFailure(failure)))
      .then(() => callIn(tab, 'cut-off.js', 'writeAndReport', workload, seed, first))
      .catch(failed);
  });
  return tab;
}

const cutting = (cut) => async (browser, url, workload, seed, delays, interrupted) => {
  const progress = { acknowledged: 0 };
  for (const delay of delays) {
    const tab = await startWriter(browser, url, workload, seed, progress);
    await sleep(delay);
    if (progress.failure) throw progress.failure;
    await cut(browser, tab);
    interrupted[progress.kind] = (interrupted[progress.kind] ?? 0) + 1;
  }
  const tab = await browser.openTab(url);
  await callIn(tab, workload, 'checkStore', seed, progress.acknowledged);
  await tab.close();
  return progress.acknowledged;
};

export const CUTS = {
  'the browser is killed': cutting((browser) => browser.crash()),
  'the tab is closed': cutting((_, tab) => tab.close()),
  async 'the worker is terminated'(browser, url, workload, seed, delays) {
    const tab = await browser.openTab(url);
    return callIn(tab, 'cut-off.js', 'terminateWorkers', workload, seed, delays).finally(() => tab.close());
  },
};

/** Resolves to the number of acknowledged commits, and how often each kind of step was seen to be cut off. */
export async function runRounds(cut, { browser, url, workload, seed, rounds }) {
  const outcome = { acknowledged: 0, interrupted: {} };
  const delays = seededDelays(seed, rounds);
  for (let storeSeed = seed; delays.length > 0; storeSeed++) {
    const own = delays.splice(0, ROUNDS_PER_STORE);
    outcome.acknowledged += await CUTS[cut](browser, url, workload, storeSeed, own, outcome.interrupted);
  }
  return outcome;
}
