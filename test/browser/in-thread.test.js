/* global sixfold, inThread, store, ex */
import { expect, test } from 'vitest';
import { useSite } from './use-site.js';

const site = useSite();

const bornBefore1900 = async () => {
  const quads = await store.triplesMatching(null, ex('born'), sixfold.range({ lt: 1900 })).toArray();
  return quads.map(({ subject }) => subject.value).sort();
};

test('sixfold/in-thread starts no worker, and writes what the worker reads after a restart', async () => {
  const writer = await site.openTabWithStore('people', { entry: 'inThread' });
  await writer.evaluate(async () => {
    await store.load('@prefix : <http://e/> . :ada :born 1815 . :alan :born 1912 .', { format: 'turtle' });
    await store.insert(ex('george'), ex('born'), 1815);
  });
  expect(await writer.evaluate(bornBefore1900)).toEqual(['http://e/ada', 'http://e/george']);
  expect(writer.workers()).toEqual([]);

  await site.restart();
  const reader = await site.openTabWithStore('people');
  expect(await reader.evaluate(bornBefore1900)).toEqual(['http://e/ada', 'http://e/george']);
});

test('the two entries export the same names and share one error class', async () => {
  const tab = await site.openTab();
  const [main, other] = await tab.evaluate(() => [Object.keys(sixfold), Object.keys(inThread)]);
  expect(other).toEqual(main);
  expect(await tab.evaluate(() => sixfold.SixfoldError === inThread.SixfoldError)).toBe(true);
});
