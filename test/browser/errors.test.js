/* global sixfold, store, ex, outcomeOf */
import { describe, expect, test } from 'vitest';
import { useSite } from './use-site.js';

const site = useSite();

describe('an error has the same class and fields through the worker as in-thread', () => {
  test.each([
    [
      { code: 'SYNTAX', line: 3 },
      () => outcomeOf(store.load('@prefix : <http://e/> .\n:s :p 1 .\n:s :p ] .', { format: 'turtle' })),
    ],
    [{ code: 'INVALID_TERM' }, () => outcomeOf(store.insert(sixfold.namedNode('relative'), ex('p'), 1))],
    [{ code: 'INVALID_ARGUMENT' }, () => outcomeOf(store.load('', { format: 'no-such-format' }))],
    [{ code: 'CLOSED' }, () => outcomeOf(store.close().then(() => store.count()))],
  ])('$code', async (fields, fail) => {
    const throughWorker = await (await site.openTabWithStore('errors')).evaluate(fail);
    const inThread = await (await site.openTabWithStore('errors', { entry: 'inThread' })).evaluate(fail);

    expect(throughWorker).toMatchObject({ isSixfoldError: true, name: 'SixfoldError', ...fields });
    expect(throughWorker).toEqual(inThread);
  });
});

test("an error of the app's own source or callback reaches it unchanged", async () => {
  const tab = await site.openTabWithStore('own-errors');
  const result = await tab.evaluate(async () => {
    const own = new RangeError('mine');
    const fail = () => {
      throw own;
    };
    const isOwn = (promise) => promise.catch((error) => error === own);
    await store.insert(ex('s'), ex('p'), 1);
    return {
      stream: await isOwn(store.load(new ReadableStream({ pull: fail }), { format: 'turtle' })),
      iterable: await isOwn(store.insertAll({ [Symbol.iterator]: () => ({ next: fail }) })),
      matcher: await isOwn(store.quadsMatching(fail).toArray()),
      transaction: await isOwn(store.transaction((tx) => tx.insert(ex('s'), ex('p'), 2).then(fail))),
      count: await store.count(),
    };
  });
  expect(result).toEqual({ stream: true, iterable: true, matcher: true, transaction: true, count: 1 });
});

test('what cannot cross to the worker is refused, and fails no other write of its message', async () => {
  const tab = await site.openTabWithStore('unsendable');
  const outcomes = await tab.evaluate(() => {
    const matcher = sixfold.oneOf(ex.a);
    const unsendable = { __proto__: matcher, filter: new Proxy(matcher.filter, {}) };
    const calls = [
      store.insert(ex.a, ex.p, 1),
      store.insert(ex.a, ex.p, 2),
      store.removeMatching(unsendable),
      store.update('CLEAR ALL', { prefixes: { odd: document.body } }),
      store.insert(ex.a, ex.p, 3),
      store.count(),
    ];
    return Promise.all(calls.map(outcomeOf));
  });
  const refused = 'INVALID_ARGUMENT';
  expect(outcomes.map(({ value, code }) => value ?? code)).toEqual([true, true, refused, refused, true, 3]);
  expect(outcomes[3].message).toMatch(/prefixes, "odd".* a DOM node/);
});
