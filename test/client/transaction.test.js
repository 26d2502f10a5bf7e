import { any, fromTerm, quad, toTerm } from 'sixfold';
import { describe, expect, it } from 'vitest';
import { errorCodeOf, ex, gate, openTestStore, times, TINY } from '../open-test-store.js';

const [s, p] = [ex('s'), ex('p')];
const IMPATIENT = { stallMs: 100 };

describe('a transaction', () => {
  it('sees its own writes, hides them until it commits, and gives what its callback gives', async () => {
    const store = await openTestStore();
    const counts = await store.transaction(async (tx) => {
      await tx.insert(s, p, 1);
      await tx.graph(ex('g')).insertAll(tx.quadsMatching());
      return [await tx.count(), await store.count()];
    });
    expect(counts).toEqual([2, 0]);
    expect(await store.stats()).toMatchObject({ quads: 2, revision: 1 });
  });

  it('goes on without a failed write that the callback catches', async () => {
    const store = await openTestStore({ tuning: TINY });
    await store.transaction(async (tx) => {
      await tx.insert(s, p, 'before');
      const document = `<http://e/s> <http://e/p> ${times(300, String).join(', ')}. oops`;
      expect(await errorCodeOf(tx.load(document))).toBe('SYNTAX');
      await tx.insert(s, p, 'after');
    });
    expect(await store.stats()).toMatchObject({ quads: 2, terms: 4 });
    expect((await store.verify()).problems).toEqual([]);
  });

  it('goes on after a failure that the callback catches late', async () => {
    const store = await openTestStore();
    await store.transaction(async (tx) => {
      const failed = tx.insert('no term', p, 1);
      await tx.insert(s, p, 1);
      expect(await errorCodeOf(failed)).toBe('INVALID_TERM');
    });
    expect(await store.count()).toBe(1);
  });

  it('commits the writes that the callback did not await', async () => {
    const store = await openTestStore();
    await store.transaction((tx) => times(3, (n) => void tx.insert(s, p, n)));
    expect(await store.stats()).toMatchObject({ quads: 3, revision: 1 });
  });

  it.each([
    ['before the callback ends', (tx) => tx.insert('no term', p, 1), 'INVALID_TERM'],
    ['after the callback ends', (tx) => tx.load('oops', { format: 'turtle' }), 'SYNTAX'],
  ])('fails if a write that nobody waits for fails %s', async (_when, write, code) => {
    const store = await openTestStore();
    const outcome = store.transaction(async (tx) => {
      await tx.insert(s, p, 1);
      write(tx);
    });
    expect(await errorCodeOf(outcome)).toBe(code);
    expect(await store.count()).toBe(0);
  });

  it('is closed once its callback has ended', async () => {
    const store = await openTestStore();
    const tx = await store.transaction((tx) => tx);
    expect(await errorCodeOf(tx.insert(s, p, 1))).toBe('CLOSED');
    expect(await errorCodeOf(tx.quadsMatching().toArray())).toBe('CLOSED');
  });

  it('loses no increment of a counter that two connections share', async () => {
    const first = await openTestStore({ tuning: TINY });
    const second = await openTestStore({ tuning: TINY, name: first.name });
    await first.insert(s, p, 0);
    const increment = async (tx) => {
      const count = fromTerm(await tx.objects(s, p).first());
      await tx.removeMatching(s, p);
      await tx.insert(s, p, count + 1);
    };
    await Promise.all(times(30, (n) => (n % 2 ? first : second).transaction(increment)));
    expect(await first.transaction((tx) => tx.objects().toArray())).toEqual([toTerm(30)]);
  });

  it('gets CONFLICT if it stalls and another connection takes the write lock', async () => {
    const tuning = { ...IMPATIENT, takeoverMs: 200 };
    const stalled = await openTestStore({ tuning });
    const other = await openTestStore({ tuning, name: stalled.name });
    const outcome = stalled.transaction(async (tx) => {
      await tx.insert(s, p, 'lost');
      await other.insert(s, p, 'kept');
    });
    expect(await errorCodeOf(outcome)).toBe('CONFLICT');
    expect(await stalled.objects().toArray()).toEqual([toTerm('kept')]);
  });
});

describe('a write that waits for a write behind it ends in DEADLOCK', () => {
  async function* writingTo(writer) {
    await writer.insert(s, p, 'inner');
    yield quad(s, p, toTerm('outer'));
  }

  const inside = (inner) => (store) =>
    store.transaction((tx) => tx.insert(s, p, 'outer').then(() => inner(store)));

  it.each([
    ['a transaction that writes to the store', inside((store) => store.insert(s, p, 'inner')), ['inner']],
    [
      'a transaction inside another',
      inside((store) => store.transaction((tx) => tx.insert(s, p, 'inner'))),
      ['inner'],
    ],
    ['a transaction that compacts', inside((store) => store.compact()), []],
    ['a source that writes to its store', (store) => store.insertAll(writingTo(store)), ['inner']],
    [
      'a source that writes to its transaction',
      (store) => store.transaction((tx) => tx.insertAll(writingTo(tx))),
      [],
    ],
  ])('%s is rolled back, and what waited for it goes through', async (_name, call, kept) => {
    const store = await openTestStore({ tuning: IMPATIENT });
    expect(await errorCodeOf(call(store))).toBe('DEADLOCK');
    expect(await store.insert(s, ex('later'), 1)).toBe(true);
    expect((await store.objects(s, p).toArray()).map(fromTerm)).toEqual(kept);
  });
});

describe('a snapshot', () => {
  it('keeps its revision through removal and compaction', async () => {
    const store = await openTestStore({ tuning: TINY, cacheBytes: 0 });
    await store.insertAll(times(100, (n) => quad(s, p, toTerm(n))));
    const snapshot = await store.snapshot();
    await store.removeMatching();
    await store.compact();
    expect(snapshot.revision).toBe(1);
    expect((await snapshot.objects().toArray()).map(fromTerm).sort((a, b) => a - b)).toEqual(
      times(100, Number),
    );
    expect(await store.count()).toBe(0);
  });

  it('has no writes, and no reads once it is disposed of', async () => {
    const snapshot = await (await openTestStore()).snapshot();
    expect([snapshot.insert, snapshot.graph().insert]).toEqual([undefined, undefined]);
    await snapshot[Symbol.asyncDispose]();
    await snapshot.close();
    expect(await errorCodeOf(snapshot.count())).toBe('CLOSED');
  });

  it('is taken without waiting for a transaction', async () => {
    const store = await openTestStore();
    const [written, finish] = [gate(), gate()];
    const outcome = store.transaction((tx) =>
      tx
        .insert(s, p, 1)
        .then(written.open)
        .then(() => finish.passed),
    );
    await written.passed;
    const snapshot = await store.snapshot();
    finish.open();
    await outcome;
    expect([await snapshot.count(any, p), await store.count(any, p)]).toEqual([0, 1]);
  });
});
