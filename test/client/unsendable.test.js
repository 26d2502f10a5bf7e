import { oneOf, openStore, SixfoldError } from 'sixfold';
import { createSerializer } from 'sixfold/formats';
import { createHistory } from 'sixfold/history';
import { collection, layout, self } from 'sixfold/layout';
import { attachRemote } from 'sixfold/sync';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { internalsOf } from '../../src/store/internals.js';
import { openCloningStore } from '../frameworks/open-cloning-store.js';
import { ex, openTestStore } from '../open-test-store.js';

class Node {
  [Symbol.toStringTag] = 'HTMLElement';
}

const Thing = layout({ type: ex.Thing }, { id: self() });

/** Each call, with the options of it that take plain data. */
const CALLS = [
  [(_, options) => openStore('never', options), 'durability cacheBytes limits'],
  [(store, options) => store.ask('ASK {}', options), 'baseIri prefixes bindings unionDefaultGraph'],
  [(store, options) => store.update('CLEAR ALL', options), 'baseIri prefixes bindings'],
  [(store, options) => store.load('', options), 'format baseIri blankNodes contexts encoding strict lossy'],
  [
    (store, options) => store.dumpToString({ format: 'turtle', ...options }),
    'format prefixes pretty context',
  ],
  [(_, options) => createSerializer({ format: 'turtle', ...options }), 'prefixes ascii context'],
  [(store, options) => store.search('a', options).first(), 'language prefix'],
  [(store, options) => store.createTextIndex(options), 'predicates'],
  [(store, options) => collection(store, Thing, options), 'lenient languages'],
  [(store, options) => createHistory(store, options), 'mergeMs limit'],
  [(store, options) => attachRemote(store, { url: 'urn:x', ...options }), 'url protocol contexts readOnly'],
];

async function expectRefusal(work, name) {
  const error = await (async () => work())().catch((error) => error);
  expect(error, name).toBeInstanceOf(SixfoldError);
  expect([error.code, error.message]).toEqual(['INVALID_ARGUMENT', expect.stringContaining(name)]);
}

describe.each([
  ['in the thread', openTestStore],
  ['behind messages', openCloningStore],
])('with the engine %s', (_, open) => {
  it.each([
    ['a function', () => {}],
    ['a symbol', Symbol('no')],
    ['a DOM node', new Node()],
  ])('%s is refused by the name of its option', async (_, value) => {
    vi.stubGlobal('Node', Node);
    onTestFinished(() => vi.unstubAllGlobals());
    const store = await open();
    await store.insert(ex.a, ex.p, 1);
    for (const [call, names] of CALLS)
      for (const name of names.split(' ')) await expectRefusal(() => call(store, { [name]: value }), name);

    const prefixes = { odd: value };
    await expectRefusal(() => store.update('CLEAR ALL', { prefixes }), 'prefixes, "odd"');
    await expectRefusal(() => store.dumpToString({ format: 'turtle', prefixes }), 'prefixes, "odd"');
    await expectRefusal(
      () => store.dumpToString({ format: 'jsonld', context: { a: { b: value } } }),
      'context',
    );
    await expectRefusal(() => store.load('', Object.create({ strict: value })), 'strict');
    expect(await store.count()).toBe(1);
  });
});

describe('a small write that cannot be sent', () => {
  const unsendable = { __proto__: oneOf(ex.a), filter: new Proxy(oneOf(ex.a).filter, {}) };

  it('fails alone, and no later read overtakes the others of its message', async () => {
    const store = await openCloningStore();
    const outcomes = await Promise.allSettled([
      store.insert(ex.a, ex.p, 1),
      store.insert(ex.a, ex.p, 2),
      store.removeMatching(unsendable),
      store.insert(ex.a, ex.p, 3),
      store.remove(ex.a, ex.p, 2),
      store.count(),
    ]);
    expect(outcomes.map(({ value, reason }) => value ?? reason.code)).toEqual([
      true,
      true,
      'INVALID_ARGUMENT',
      true,
      true,
      2,
    ]);
  });

  it('is not among those that a page saves when it is left', async () => {
    const store = await openCloningStore();
    const { endpoint } = internalsOf(store).caller.channel;
    endpoint.isHolding = true;
    const writes = [store.removeMatching(unsendable).catch(({ code }) => code), store.insert(ex.a, ex.p, 1)];
    expect(structuredClone([...endpoint.unconfirmed.values()])).toHaveLength(1);
    expect(await Promise.all([...writes, store.count()])).toEqual(['INVALID_ARGUMENT', true, 1]);
  });
});
