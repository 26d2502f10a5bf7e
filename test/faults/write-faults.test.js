// Faults in the writes that are not one call on an open store. failures.test.js has those that are.
import { IDBDatabase, IDBTransaction } from 'fake-indexeddb';
import { deleteStore } from 'sixfold';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { connectInThread } from '../../src/features/thread-link.js';
import { appendToLog, readLog } from '../../src/storage/idb/log.js';
import { openThrough } from '../../src/store/open.js';
import { backupOf, restore } from '../backup/backups.js';
import { Random } from '../model/random.js';
import { errorCodeOf, ex, openTestStore, times, TINY } from '../open-test-store.js';
import { latest, open as openStorage } from '../storage/rig.js';
import { IS_FULL, sample, SEED } from './extent.js';
import { injectFault } from './inject.js';
import { expireLeases, leaksIn, NO_LEAKS, readRecords, writeRecords } from './records.js';
import { notes, outcomeOf, quadsIn, withStore } from './stores.js';

const NAME = 'failing';
const TUNING = { ...TINY, leafWeight: 128, logRecords: 3, stageBytes: 256, chunkQuads: 12 };
const KINDS = ['abort', 'quota', 'lost connection', 'timeout', 'outage'];
const [s, p] = [ex('s'), ex('p')];

const load = (store, text) => store.load(text, { format: 'nquads' });
const withMigrations = (migrations) => openThrough(connectInThread, NAME, { migrations }, TUNING);
// Blank nodes show a migration that ran twice.
const seeds = (count) => (tx) =>
  tx.load(times(count, () => '[] <http://e/seed> 1 .').join(' '), { format: 'turtle' });
const MIGRATIONS = [seeds(1), seeds(30), seeds(100)];

let backup;

/** `run` meets the fault and gives `{ code }` if it failed. `check` sees the store afterwards, and that outcome. */
const SCENARIOS = {
  'a group commit': {
    run: () =>
      withStore(
        NAME,
        async (store) => {
          const add = (n) => store.update(`INSERT DATA { [] <http://e/p> ${n} }`);
          const writes = times(8, (n) => outcomeOf(() => (n % 4 === 2 ? add(n) : store.insert(s, p, n))));
          const each = await Promise.all(writes);
          return { each, code: each.find(({ code }) => code)?.code };
        },
        TUNING,
      ),
    async check(store, { each = [] }) {
      const stored = (await store.quadsMatching(null, p).toArray()).map(({ object }) => Number(object.value));
      expect(stored.sort()).toEqual([...each.keys()].filter((n) => !each[n].code));
      expect(each.map(({ value }) => value)).not.toContain(false);
    },
  },
  migrations: {
    run: () => withMigrations(MIGRATIONS).then((store) => store.close()),
    async check(store, { code }) {
      expect(code ? [0, 1, 31] : [131]).toContain(await store.count(null, ex('seed')));
      const migrated = await withMigrations(MIGRATIONS);
      expect(await migrated.count(null, ex('seed')).finally(() => migrated.close())).toBe(131);
    },
  },
  'a restore': {
    async prepare() {
      const store = await openTestStore({ tuning: TUNING });
      await load(store, notes(100, 115));
      backup ??= { bytes: await backupOf(store), quads: await quadsIn(store) };
    },
    run: () => restore(NAME, backup.bytes, { replace: true }, TUNING),
    async check(store, { code }, before) {
      expect(await quadsIn(store)).toEqual(code ? before : backup.quads);
    },
  },
};

describe.each(Object.entries(SCENARIOS))('%s', (title, scenario) => {
  test.each(KINDS)(
    'keeps what it acknowledged and nothing else, whichever step meets this fault: %s',
    { timeout: 900_000 },
    async (kind) => {
      await deleteStore(NAME);
      await scenario.prepare?.();
      const before = await withStore(
        NAME,
        (store) => load(store, notes(0, 20)).then(() => quadsIn(store)),
        TUNING,
      );
      const records = await readRecords(NAME);
      async function run(at) {
        await writeRecords(NAME, records);
        const fault = injectFault(kind, at);
        const { value, code } = await outcomeOf(scenario.run).finally(fault.stop);
        await expireLeases(NAME);
        const outcome = { code, ...value };
        const check = async (store) => {
          await scenario.check(store, outcome, before);
          expect((await store.verify()).problems).toEqual([]);
        };
        await withStore(NAME, check, TUNING).catch((error) => {
          throw new Error(`Step ${at} ended in ${outcome.code}.`, { cause: error });
        });
        await withStore(NAME, () => {}, TUNING);
        expect(leaksIn(await readRecords(NAME)), `step ${at}`).toEqual(NO_LEAKS);
        return { ...fault, code: outcome.code };
      }
      const { steps, code } = await run(Infinity);
      expect(code).toBeUndefined();
      const runs = [];
      for (const at of sample(new Random(SEED + title.length * kind.length), Array(steps).keys(), 2))
        runs.push(await run(at));
      expect(runs.filter(({ hasStruck }) => hasStruck).length).toBeGreaterThanOrEqual(runs.length / 2);
      if (IS_FULL && kind === 'outage') expect(runs.some(({ code }) => code)).toBe(true);
    },
  );
});

test('no call hangs when IndexedDB stops answering, and the error says to reload', async () => {
  const store = await openTestStore({ tuning: { ...TINY, deadlineMs: 150 }, cacheBytes: 0 });
  await load(store, notes(0, 100));
  const takeStep = IDBTransaction.prototype._start;
  const hanging = [];
  IDBTransaction.prototype._start = function () {
    hanging.push(this);
  };
  onTestFinished(() => {
    IDBTransaction.prototype._start = takeStep;
    for (const transaction of hanging) if (transaction._state !== 'finished') takeStep.call(transaction);
  });
  const calls = [store.quadsMatching().toArray(), store.insert(s, p, 1), store.insert(s, p, 2)];
  for (const { reason } of await Promise.allSettled(calls))
    expect(reason).toMatchObject({ code: 'STORAGE', message: expect.stringContaining('Reload') });
  await store.close();
});

test('a taken place in the log is a conflict even if only the request says so, as in WebKit', async () => {
  const store = await openTestStore();
  await store.insert(s, p, 1);
  const storage = await openStorage(store.name);
  const base = await latest(storage);
  await store.insert(s, p, 2);
  const { entries } = await readLog(storage.database);

  const begin = IDBDatabase.prototype.transaction;
  const spy = vi.spyOn(IDBDatabase.prototype, 'transaction').mockImplementation(function (...args) {
    return Object.defineProperty(begin.apply(this, args), 'error', { get: () => null, set() {} });
  });
  onTestFinished(() => spy.mockRestore());
  expect(await errorCodeOf(appendToLog(storage.database, base, entries.at(-1)))).toBe('CONFLICT');
});
