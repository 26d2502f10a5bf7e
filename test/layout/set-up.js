/** What the tests of collections share. */
import { SixfoldError } from 'sixfold';
import { expect, onTestFinished, vi } from 'vitest';
import { Engine } from '../../src/engine/engine.js';
import { openTestStore } from '../open-test-store.js';

const PREFIXES =
  '@prefix : <http://e/>. @prefix xsd: <http://www.w3.org/2001/XMLSchema#>. @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#>.';

export const load = (store, trig) => store.load(PREFIXES + trig, { format: 'trig', blankNodes: 'keep' });

export async function storeWith(trig = '', tuning) {
  const store = await openTestStore({ tuning });
  await load(store, trig);
  return store;
}

export function spyOn(object, method) {
  const spy = vi.spyOn(object, method);
  onTestFinished(() => spy.mockRestore());
  return spy;
}

export const spyOnEngine = () => spyOn(Engine.prototype, 'call');
export const operationsOf = (spy) => spy.mock.calls.map(([, path]) => path.split('/').at(-1));
export const revisionOf = async (store) => (await store.stats()).revision;

/** The last part of each object's identifier. */
export const shortIds = (objects) => objects.map(({ id }) => id.split('/').at(-1));

/** How many quads `work` adds and removes. */
export async function churnOf(store, work) {
  const keysOf = async () =>
    new Set((await store.quadsMatching().toArray()).map((quad) => JSON.stringify(quad)));
  const before = await keysOf();
  await work();
  const after = await keysOf();
  return [
    [...after].filter((key) => !before.has(key)).length,
    [...before].filter((key) => !after.has(key)).length,
  ];
}

export async function expectMisfit(work, subject, field, words = '') {
  const error = await work.catch((error) => error);
  expect(error).toBeInstanceOf(SixfoldError);
  expect([error.code, error.subject, error.field]).toEqual(['LAYOUT', subject, field]);
  for (const part of [subject, field, words]) expect(error.message).toContain(part ?? '');
}
