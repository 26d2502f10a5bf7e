import { setImmediate as nextTask, setTimeout as sleep } from 'node:timers/promises';
import { any, deleteStore, literal, quad, range, SixfoldError } from 'sixfold';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Engine } from '../../src/engine/engine.js';
import { Watchers } from '../../src/engine/live/watchers.js';
import { toOutcome } from '../../src/rpc/protocol.js';
import { readRecords, withDatabase } from '../client/records.js';
import { errorCodeOf, ex, gate, openTestStore, showAll, times, TINY } from '../open-test-store.js';
import { eventually, observe, observeChanges, observed } from './observe.js';

const [a, p, q] = [ex('a'), ex('p'), ex('q')];
const prefixes = { '': 'http://e/' };
const numbered = (count, predicate = p) =>
  times(count, (at) => quad(ex(`s${at}`), predicate, literal(`${at}`)));
const sizes = ({ calls }) => calls.map(({ length }) => length);
const codes = ({ errors }) => errors.map(({ code }) => code);
const reruns = async (store) => (await store.stats()).subscriptionReruns;

/** Resolves once the store has been through all earlier commits, and any rerun for them has had time to start. */
async function caughtUp(store) {
  const marks = observeChanges(store);
  await store.insert(ex('mark'), ex('mark'), (await store.stats()).revision, ex('marks'));
  await marks.reaches(1);
  marks.stop();
  await sleep(40);
}

/** A function that counts the reads which have reached any engine since this call. */
function countRuns() {
  const { mock } = vi.spyOn(Engine.prototype, 'call');
  return () => mock.calls.filter(([, path]) => /\/(quads|terms|query)$/.test(path)).length;
}

afterEach(() => vi.restoreAllMocks());

describe('what is reported', () => {
  it('is one addition and one removal for a quad that is inserted twice and removed', async () => {
    const store = await openTestStore();
    const [results, changes] = [await observed(store.triplesMatching(any, p)), observeChanges(store)];
    const one = quad(a, p, literal('1'));
    await store.insert(one);
    await store.insert(one);
    await results.reaches(2);
    await store.remove(one);
    await results.reaches(3);
    expect(sizes(results)).toEqual([0, 1, 0]);
    expect(changes.calls).toEqual([
      { revision: 1, origin: 'local', added: [one], removed: [] },
      { revision: 2, origin: 'local', added: [], removed: [one] },
    ]);
  });

  it('is nothing for a rerun with the same result, or for a transaction that fails or undoes itself', async () => {
    const store = await openTestStore();
    await store.insert(a, p, 1);
    const [subjects, changes] = [await observed(store.subjects(any, p)), observeChanges(store)];
    await store.transaction(async (tx) => (await tx.insert(ex('b'), p, 1)) && tx.remove(ex('b'), p, 1));
    const failing = store.transaction(async (tx) => (await tx.insert(ex('c'), p, 1)) && tx.insert('bad'));
    await expect(failing).rejects.toThrow();
    await store.insert(a, p, 2);
    await caughtUp(store);
    expect([sizes(subjects), await reruns(store)]).toEqual([[1], 1]);
    expect(changes.calls.map(({ added }) => added[0].subject)).toEqual([a, ex('mark')]);
  });

  it('is a reset for a commit that is too large to list', async () => {
    const store = await openTestStore();
    const [last, changes] = [await observed(store.quadsMatching(ex('s10000'))), observeChanges(store)];
    await store.insertAll(numbered(10_001));
    await store.removeAll(numbered(10_000));
    await changes.reaches(2);
    expect(changes.calls[0]).toEqual({ revision: 1, origin: 'local', reset: true });
    expect(changes.calls[1].removed.length).toBe(10_000);
    expect(sizes(last)).toEqual([0, 1]);
  });

  it('keeps to a limit', async () => {
    const store = await openTestStore();
    const top = await observed(store.select('SELECT ?o { ?s ?p ?o } ORDER BY DESC(?o)').limit(2));
    await store.insertAll(numbered(5));
    await top.reaches(2);
    expect(top.calls[1].map(({ o }) => o.value)).toEqual(['4', '3']);
  });

  it('is one value for a snapshot, and an error for a transaction', async () => {
    const store = await openTestStore();
    const snapshot = await store.snapshot();
    await store.insert(a, p, 1);
    const frozen = await observed(snapshot.quadsMatching());
    const inside = await store.transaction((tx) => observe(tx.quadsMatching()));
    await snapshot.close();
    const late = observe(snapshot.quadsMatching());
    await caughtUp(store);
    expect([sizes(frozen), codes(frozen)]).toEqual([[0], []]);
    expect([codes(inside), codes(late)]).toEqual([['INVALID_ARGUMENT'], ['CLOSED']]);
  });
});

describe('what is run again', () => {
  it('is none of 1,000 unrelated subscriptions, for an insert or a large load', async () => {
    const store = await openTestStore();
    const reads = [
      (n) => store.quadsMatching(ex(`other${n}`)),
      (n) => store.objects(any, ex(`other${n}`)),
      (n) => store.triplesMatching(any, q, range({ gt: n })),
      (n) => store.graph(ex(`other${n}`)).triplesMatching(),
      (n) => store.select('SELECT * { ?s :p ?o; :q [] }', { prefixes, bindings: { s: ex(`other${n}`) } }),
    ];
    const all = times(1000, (n) => observe(reads[n % reads.length](n)));
    await Promise.all(all.map((one) => one.reaches(1)));
    const runs = countRuns();

    await store.insert(a, p, 1);
    await store.insertAll(numbered(12_000));
    await store.compact();
    await caughtUp(store);
    expect([await reruns(store), runs()]).toEqual([0, 0]);

    await store.insert(ex('other5'), p, 1);
    await caughtUp(store);
    expect([await reruns(store), runs(), sizes(all[5])]).toEqual([1, 1, [0, 1]]);
  });

  it.each([
    'SELECT * { ?s a/:sub* ?class }',
    'SELECT * { ?s a ?class . ?class :sub* ?super }',
    'SELECT * { :a (:sub*|^:q) ?o }',
    'SELECT * { GRAPH ?g { ?s :p ?o } }',
    'SELECT * FROM :g { ?s ?p ?o }',
    'DESCRIBE :b',
  ])('is not %s, for a triple of no concern to it', async (text) => {
    const store = await openTestStore();
    const { rows, quads } = await store.query(text, { prefixes });
    await observed(rows ?? quads);
    await store.insert(a, p, 1);
    await caughtUp(store);
    expect(await reruns(store)).toBe(0);
  });

  it('is one run for all the commits that come during a run and the rest after it', async () => {
    const store = await openTestStore();
    const [results, changes] = [await observed(store.quadsMatching()), observeChanges(store)];
    const runs = countRuns();
    // With the clock standing still, every rerun but the first has to wait for its timer.
    vi.spyOn(performance, 'now').mockReturnValue(0);
    await Promise.all(numbered(200).map((one) => store.insert(one)));
    await eventually(() => expect(sizes(results).at(-1)).toBe(200));
    await changes.reaches(200);
    expect(runs()).toBeLessThan(150);
    expect(await reruns(store)).toBe(runs());
  });

  it('includes a subscription that a commit touches late, when others stop meanwhile', async () => {
    const store = await openTestStore({ tuning: TINY });
    const early = await observed(store.quadsMatching(ex('s0')));
    const late = await observed(store.quadsMatching(ex('s299')));
    const { findTouched } = Watchers.prototype;
    vi.spyOn(Watchers.prototype, 'findTouched').mockImplementation(async function (...args) {
      await findTouched.apply(this, args);
      early.stop();
      await nextTask();
    });
    await store.insertAll(numbered(300));
    await late.reaches(2);
    expect([sizes(early), sizes(late), await reruns(store)]).toEqual([[0], [0, 1], 1]);
  });
});

describe('a pattern', () => {
  it.each([
    ['quads', (store) => store.quadsMatching(any, p)],
    ['triples of a union', (store) => store.unionGraph().triplesMatching(any, p)],
    ['terms', (store) => store.objects(any, p)],
  ])('is sent only the %s that a commit touched, and keeps the others as they are', async (_what, read) => {
    const store = await openTestStore();
    await store.insertAll(numbered(300));
    const results = await observed(read(store));
    const { mock } = vi.spyOn(Engine.prototype, 'call');
    await store.transaction(async (tx) => [await tx.removeMatching(ex('s7')), await tx.insert(a, p, 'new')]);
    await results.reaches(2);

    const [before, after] = results.calls;
    expect(showAll(after.filter((item) => !before.includes(item)))).toEqual([
      expect.stringContaining('"new"'),
    ]);
    expect(after).toHaveLength(300);
    const { value: step } = await mock.results[mock.calls.findIndex(([, , { live }]) => live)].value;
    expect([step.done, step.value.cells.length]).toEqual([true, after[0].termType === 'Quad' ? 4 : 1]);
  });

  it('is not disturbed by what the app does to the array', async () => {
    const store = await openTestStore();
    await store.insertAll(numbered(3));
    const results = await observed(store.quadsMatching());
    results.calls[0].length = 0;
    await store.insert(a, p, 'new');
    await eventually(() => expect(sizes(results)).toEqual([0, 4]));
  });
});

describe('stopping', () => {
  it('leaves no call, rerun, timer or pin, at whatever moment it comes', async () => {
    const [started, cleared] = [vi.spyOn(globalThis, 'setInterval'), vi.spyOn(globalThis, 'clearInterval')];
    const store = await openTestStore({ tuning: TINY });
    const stopped = [];
    for (let moment = 0; moment < 40; moment++) {
      const all = [
        observe(store.quadsMatching()),
        observe(store.select('SELECT * { ?s ?p ?o }')),
        observeChanges(store),
      ];
      const write = store.insert(a, p, moment);
      for (let step = 0; step < moment % 20; step++) await (moment < 20 ? undefined : nextTask());
      for (const one of all) stopped.push([one, one.stop(), one.calls.length]);
      await write;
    }
    await sleep(40);
    const [before, runs] = [await reruns(store), countRuns()];
    await store.removeMatching();
    await store.compact();

    expect([await reruns(store), runs()]).toEqual([before, 0]);
    for (const [{ calls, errors }, , count] of stopped) expect([calls.length, errors]).toEqual([count, []]);
    expect(await readRecords(store.name)).toMatchObject({ pages: [], log: [], garbage: [] });
    await eventually(async () => {
      expect(await withDatabase(store.name, (database) => database.getAll('leases'))).toEqual([]);
    });
    const ended = new Set(cleared.mock.calls.flat());
    expect(started.mock.results.filter(({ value }) => !ended.has(value))).toEqual([]);
  });

  it('cancels the run that is under way', async () => {
    const store = await openTestStore();
    await store.insertAll(numbered(300));
    const runs = countRuns();
    const endless =
      'SELECT (MAX(CONCAT(?c, ?f, ?i, ?l)) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i . ?j ?k ?l }';
    const { stop, errors } = observe(store.select(endless));
    await eventually(() => expect(runs()).toBe(1));
    stop();
    await store.compact();
    await eventually(async () => expect((await readRecords(store.name)).garbage).toEqual([]));
    expect(errors).toEqual([]);
  });

  it("follows from the query's signal", async () => {
    const store = await openTestStore();
    const controller = new AbortController();
    const results = store.select('SELECT * { ?s ?p ?o }', { signal: controller.signal });
    const early = await observed(results);
    results.subscribe(() => {});
    controller.abort();
    const late = observe(results);
    await store.insert(a, p, 1);
    await caughtUp(store);
    expect([sizes(early), codes(early), sizes(late), codes(late)]).toEqual([
      [0],
      ['ABORTED'],
      [],
      ['ABORTED'],
    ]);
    expect(await reruns(store)).toBe(0);
  });

  it('follows silently from close, after which starting is CLOSED', async () => {
    const store = await openTestStore();
    const before = [
      await observed(store.quadsMatching()),
      observe(store.quadsMatching()),
      observeChanges(store),
    ];
    await Promise.all([store.insert(a, p, 1), store.close()]);
    const after = [observe(store.quadsMatching()), observeChanges(store)];
    await eventually(() => expect(after.map(codes)).toEqual([['CLOSED'], ['CLOSED']]));
    expect(before.map(sizes)).toEqual([[0], [], []]);
    expect(before.flatMap(codes)).toEqual([]);
  });

  it('follows from deleteStore, with one CLOSED each', async () => {
    const store = await openTestStore();
    const all = [observeChanges(store), await observed(store.quadsMatching()), observe(store.subjects())];
    await deleteStore(store.name);
    all.push(observe(store.subjects()));
    await eventually(() => expect(all.map(codes)).toEqual(times(4, () => ['CLOSED'])));
  });

  it.each(['this', 'another'])(
    'is not needed on %s connection for compact() to erase text',
    async (which) => {
      const store = await openTestStore({ tuning: TINY });
      const follower = which === 'this' ? store : await openTestStore({ name: store.name });
      const [other, changes] = [await observed(follower.quadsMatching(any, q)), observeChanges(follower)];
      const hasSecret = async () =>
        Object.values(await readRecords(store.name)).some((records) =>
          Buffer.concat(records).includes('secret'),
        );
      await store.insertAll([...numbered(100), quad(a, p, literal('a secret'))]);
      expect(await hasSecret()).toBe(true);
      await store.removeMatching(a);
      await store.compact();
      expect(await hasSecret()).toBe(false);

      await store.insert(a, q, 1);
      await other.reaches(2);
      expect(changes.calls.map(({ revision, reset }) => reset ?? revision)).toEqual([1, 2, 3]);
    },
  );
});

describe('errors', () => {
  it('are thrown at once for a callback that is no function', async () => {
    const store = await openTestStore();
    for (const start of [
      (...args) => store.subjects().subscribe(...args),
      (...args) => store.onChange(...args),
    ]) {
      expect(await errorCodeOf(() => start({ next() {} }))).toBe('INVALID_ARGUMENT');
      expect(await errorCodeOf(() => start(() => {}, 'log'))).toBe('INVALID_ARGUMENT');
    }
  });

  it('of a malformed read reach onError once', async () => {
    const store = await openTestStore();
    const all = [
      store.select('SELECT {'),
      store.select('ASK {}'),
      store.select('SELECT * {}', { signal: 1 }),
      store.quadsMatching('text'),
    ].map(observe);
    await eventually(() => expect(all.map(codes)).not.toContainEqual([]));
    await caughtUp(store);
    expect(all.map(codes)).toEqual([
      ['SYNTAX'],
      ['INVALID_ARGUMENT'],
      ['INVALID_ARGUMENT'],
      ['INVALID_TERM'],
    ]);
    expect(all.flatMap(sizes)).toEqual([]);
  });

  it('of a callback reach onError unchanged, and stop nothing', async () => {
    const store = await openTestStore();
    const [error, heard] = [new SixfoldError('CLOSED', 'Of another store.'), []];
    const fail = () => {
      throw error;
    };
    store.quadsMatching().subscribe(fail, (thrown) => heard.push(thrown));
    store.onChange(fail, (thrown) => heard.push(thrown));
    const other = await observed(store.quadsMatching());
    for (const n of [1, 2]) {
      await store.insert(a, p, n);
      await eventually(() => expect(heard.length).toBe(1 + 2 * n));
    }
    await other.reaches(3);
    expect(heard.every((thrown) => thrown === error)).toBe(true);
  });

  it('of a run reach onError, and the next result is reported even if it is the old one', async () => {
    const store = await openTestStore();
    const error = new Error('No twos.');
    const noTwos = ({ value }) => {
      if (value === '2') throw error;
      return true;
    };
    await store.insert(a, p, 1);
    const results = await observed(store.objects(a, p, noTwos));
    await store.insert(a, p, 2);
    await eventually(() => expect(results.errors[0]).toBe(error));
    await store.remove(a, p, 2);
    await results.reaches(2);
    expect(showAll(results.calls[1])).toEqual(showAll(results.calls[0]));
  });

  it('do not include the loss of a revision under a run, which is tried again', async () => {
    const store = await openTestStore();
    const lost = gate();
    const { call } = Engine.prototype;
    const spy = vi.spyOn(Engine.prototype, 'call').mockImplementation(function (id, name, request) {
      if (name !== 'core/reads/quads') return call.call(this, id, name, request);
      spy.mockRestore();
      lost.open();
      return toOutcome(() => Promise.reject(new SixfoldError('CONFLICT', 'The revision is gone.')));
    });
    const results = await observed(store.quadsMatching());
    await lost.passed;
    expect(results.errors).toEqual([]);
  });
});
