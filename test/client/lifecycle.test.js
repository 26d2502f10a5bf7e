import { forceCloseDatabase } from 'fake-indexeddb';
import { deleteStore, literal, openStore, quad, toTerm } from 'sixfold';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { FORMAT_VERSION } from '../../src/storage/records/head.js';
import { errorCodeOf, ex, gate, openTestStore, times, TINY } from '../open-test-store.js';
import { readRecords, withDatabase } from './records.js';

const [s, p] = [ex('s'), ex('p')];
const numbered = (count, from = 0) => times(count, (n) => quad(s, p, toTerm(from + n)));
const never = new Promise(() => {});
const PATIENTLY = { timeout: 20_000 };

describe('opening', () => {
  it.each([
    ['an empty name', ['']],
    ['no name', []],
    ['an unknown option', ['bad', { cache: 1 }]],
    ['a negative cache', ['bad', { cacheBytes: -1 }]],
    ['an unknown durability', ['bad', { durability: 'high' }]],
  ])('refuses %s, and creates nothing', async (_name, args) => {
    expect(await errorCodeOf(openStore(...args))).toBe('INVALID_ARGUMENT');
    expect(await indexedDB.databases()).toEqual([]);
  });

  it('refuses a newer format, and leaves it untouched', async () => {
    const store = await openTestStore();
    await store.insert(s, p, 1);
    await store.close();
    await withDatabase(store.name, () => {}, FORMAT_VERSION + 1);
    const before = await readRecords(store.name);
    expect(await errorCodeOf(openStore(store.name))).toBe('FORMAT_VERSION');
    expect(await readRecords(store.name)).toEqual(before);
    expect(await indexedDB.databases()).toContainEqual({
      name: `sixfold:${store.name}`,
      version: FORMAT_VERSION + 1,
    });
  });

  it('happens again by itself when the browser closes the connection between two writes', async () => {
    const open = vi.spyOn(indexedDB, 'open');
    onTestFinished(() => open.mockRestore());
    const store = await openTestStore();
    await store.insert(s, p, 1);
    forceCloseDatabase(open.mock.results[0].value.result);
    await store.insert(s, p, 2);
    expect(open.mock.calls.filter(([name]) => name === `sixfold:${store.name}`)).toHaveLength(2);
    expect(await (await openTestStore({ name: store.name })).count()).toBe(2);
  });
});

describe('closing', () => {
  it('lets the writes that have all their input finish', async () => {
    const store = await openTestStore();
    const writes = [store.insert(s, p, 'one'), store.insertAll(numbered(100)), store.removeMatching(s, p, 0)];
    await store.close();
    expect(await Promise.all(writes)).toEqual([true, 100, 1]);
    expect(await (await openTestStore({ name: store.name })).count()).toBe(100);
  });

  it('ends a stalled load, and the transaction that is queued behind it', async () => {
    const store = await openTestStore();
    const started = gate();
    const input = new ReadableStream({ pull: () => (started.open(), never) }, { highWaterMark: 0 });
    const codes = Promise.all([store.load(input), store.transaction(() => {})].map(errorCodeOf));
    await started.passed;
    await store.close();
    expect(await codes).toEqual(['CLOSED', 'CLOSED']);
  });

  it('rolls back a transaction, also from inside it', async () => {
    const store = await openTestStore();
    expect(await errorCodeOf(store.transaction((tx) => tx.insert(s, p, 1).then(() => store.close())))).toBe(
      'CLOSED',
    );
    expect(await (await openTestStore({ name: store.name })).count()).toBe(0);
  });

  it('ends streams, snapshots and later calls, and may be repeated', async () => {
    const store = await openTestStore();
    await store.insertAll(numbered(10_000));
    const snapshot = await store.snapshot();
    const closeWhileReading = async () => {
      for await (const batch of store.quadsMatching().batches())
        if (batch) await store[Symbol.asyncDispose]();
    };
    expect(await errorCodeOf(closeWhileReading)).toBe('CLOSED');
    const calls = [snapshot.count(), store.count(), store.insert(s, p, 1), store.snapshot(), store.stats()];
    expect(await Promise.all(calls.map(errorCodeOf))).toEqual(calls.map(() => 'CLOSED'));
    await expect(store.close()).resolves.toBeUndefined();
  });

  it('follows from deleting the store, whose name then starts empty', async () => {
    const store = await openTestStore();
    await store.insert(s, p, 1);
    await deleteStore(store.name);
    expect(await errorCodeOf(store.count())).toBe('CLOSED');
    expect(await (await openTestStore({ name: store.name })).count()).toBe(0);
  });
});

describe('damage', () => {
  async function flipBytes(objectStore, tuning) {
    const store = await openTestStore({ tuning });
    await store.insertAll(numbered(50));
    await store.close();
    await withDatabase(store.name, async (database) => {
      for (const key of await database.getAllKeys(objectStore)) {
        const record = await database.get(objectStore, key);
        record[record.length >> 1] ^= 1;
        await database.put(objectStore, record, key);
      }
    });
    return store.name;
  }

  it('to a page is CORRUPT in reads and writes, and is listed by verify', async () => {
    const store = await openTestStore({ name: await flipBytes('pages', TINY) });
    expect(await errorCodeOf(store.quadsMatching().toArray())).toBe('CORRUPT');
    expect(await errorCodeOf(store.insert(s, p, 1))).toBe('CORRUPT');
    expect(await store.verify()).toEqual({
      ok: false,
      problems: expect.arrayContaining([expect.any(String)]),
    });
  });

  it.each(['log', 'meta'])('to a record in %s is CORRUPT on opening', async (objectStore) => {
    expect(await errorCodeOf(openStore(await flipBytes(objectStore)))).toBe('CORRUPT');
  });
});

describe('space', () => {
  const pageCount = async (store) => (await readRecords(store.name)).pages.length;

  it.each([
    ['the log', 0],
    ['the pages', 2000],
  ])('holds no trace in %s of a removed literal after compact', async (_where, others) => {
    const store = await openTestStore();
    const secret = quad(s, p, literal('~the secret word'));
    const isStored = async () =>
      Object.values(await readRecords(store.name))
        .flat()
        .some((record) => Buffer.from(record).includes('secret word'));
    await store.insertAll([secret, ...numbered(others)]);
    await store.remove(secret);
    expect(await isStored()).toBe(true);
    await store.compact();
    expect(await isStored()).toBe(false);
    expect(await store.count()).toBe(others);
  });

  it('comes back by itself from replaced data and unused terms', async () => {
    const store = await openTestStore({ tuning: TINY });
    for (let round = 0; round < 4; round++) {
      await store.removeMatching();
      await store.insertAll(numbered(100, 100 * round));
    }
    const { terms, pages } = await store.stats();
    expect(terms).toBe(102);
    await expect.poll(() => pageCount(store), PATIENTLY).toBe(pages);
  });

  it('comes back from a load that never finished', async () => {
    const store = await openTestStore({ tuning: { ...TINY, leafWeight: 2048, chunkQuads: 500 } });
    const lines = times(5000, (n) => `<http://e/s> <http://e/p> "${n}" .\n`);
    expect(await errorCodeOf(store.load(`${lines.join('')}oops`))).toBe('SYNTAX');
    expect((await store.stats()).io.recordsWritten).toBeGreaterThan(10);
    await expect.poll(() => pageCount(store), PATIENTLY).toBe(0);
  });
});
