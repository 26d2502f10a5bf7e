import { openDB } from 'idb';
import { range, salvageStore } from 'sixfold';
import { describe, expect, test } from 'vitest';
import { scanAll } from '../../src/storage/tables/scan-all.js';
import { Task } from '../../src/tasks/task.js';
import { Random } from '../model/random.js';
import { ex, TINY } from '../open-test-store.js';
import { E, rowsOf, stepsOf } from '../sparql/ask-store.js';
import { DATE_TYPES, expectDatesByValue } from '../sparql/far-dates.js';
import { latest, open as openStorage } from '../storage/rig.js';
import { sample, SEED } from './extent.js';
import { readFixture } from './fixture/file.js';
import { injectFault } from './inject.js';
import { expireLeases, headIn, leaksIn, NO_LEAKS, readRecords, writeRecords } from './records.js';
import { linesOf, open, outcomeOf, quadsIn, withStore } from './stores.js';

const NAME = 'migrating';
const TUNING = { ...TINY, stageBytes: 256, chunkQuads: 24, logWeight: 256 };
const TOP = 'SELECT ?r { ?s :rank ?r } ORDER BY DESC(?r) LIMIT 2';
const ANSWERS = { quads: 127, top: ['39', '40'], low: 8, sparqlLow: 8, problems: [] };

const restore = () => writeRecords(NAME, readFixture('format-1-values'));
const storedFormat = async () => headIn(await readRecords(NAME)).format;
const operatorsOf = async (store) =>
  stepsOf(await store.explainQuery(TOP, E)).map(({ operator }) => operator);

const answersOf = async (store) => ({
  quads: await store.count(),
  top: await rowsOf(store, TOP),
  low: await store.count(null, null, range({ lt: 8 })),
  sparqlLow: (await rowsOf(store, 'SELECT * { ?s :rank ?r FILTER(?r < 8) }')).length,
  problems: (await store.verify()).problems,
});

test('a store of format 1 migrates by itself, once for two tabs, and keeps its revision', async () => {
  await restore();
  const stores = await Promise.all([open(NAME, TUNING), open(NAME, TUNING)]);
  const changes = [];
  stores[0].onChange((change) => changes.push(change.revision));
  expect(await answersOf(stores[1])).toEqual(ANSWERS);
  await stores[1].insert(ex('new'), ex('name'), 'x');
  await expect.poll(() => changes).toEqual([4]);
  expect(await operatorsOf(stores[1])).toContain('value order');
  expect(await answersOf(stores[1])).toEqual({ ...ANSWERS, quads: 128 });
  await Promise.all(stores.map((store) => store.close()));
  expect(headIn(await readRecords(NAME))).toMatchObject({ format: 2, revision: 3, generation: 4 });

  const { tables } = await latest(await openStorage(NAME));
  for await (const { texts } of scanAll(tables, 'keys', new Task()))
    expect(texts.join('\n')).not.toMatch(/^[#@]/m);
});

test('dates to which the first release gave no value key are in order after the migration', async () => {
  await writeRecords(NAME, readFixture('format-1-dates'));
  expect(await storedFormat()).toBe(1);
  await withStore(NAME, async (store) => {
    await store.insert(ex('new'), ex('name'), 'A write waits for the migration.');
    for (const type of DATE_TYPES) await expectDatesByValue(store, type);
    expect((await store.verify()).problems).toEqual([]);
  });
});

test('a connection of the first release is closed, and cannot open the store again', async () => {
  await restore();
  let wasAsked = false;
  const old = await openDB(`sixfold:${NAME}`, 1, { blocking: () => ((wasAsked = true), old.close()) });
  await withStore(NAME, () => expect(wasAsked).toBe(true));
  await expect(openDB(`sixfold:${NAME}`, 1)).rejects.toMatchObject({ name: 'VersionError' });
});

test('a salvage reads a store of format 1 and leaves it so', async () => {
  await restore();
  const lines = linesOf(await new Response(salvageStore(NAME).stream).text());
  expect((await indexedDB.databases()).find(({ name }) => name === `sixfold:${NAME}`).version).toBe(1);
  expect(lines).toEqual(await withStore(NAME, quadsIn));
});

describe.each(['abort', 'quota', 'lost connection', 'outage', 'full disk'])(
  'a migration that meets this fault: %s',
  (kind) => {
    async function run(at) {
      await restore();
      const fault = injectFault(kind, at);
      await outcomeOf(() => withStore(NAME, () => {}, TUNING)).finally(fault.stop);
      return fault;
    }

    test('loses nothing at any step, and is done at the next opening', { timeout: 900_000 }, async () => {
      const { steps } = await run(Infinity);
      const quads = await withStore(NAME, quadsIn);
      const formats = new Set();
      for (const at of [steps >> 1, ...sample(new Random(SEED + kind.length), Array(steps).keys(), 1)]) {
        await run(at);
        formats.add(await storedFormat());
        await expireLeases(NAME);
        const seen = await withStore(
          NAME,
          async (store) => [await quadsIn(store), await answersOf(store)],
          TUNING,
        );
        expect(seen, `step ${at}`).toEqual([quads, ANSWERS]);
        expect([await storedFormat(), leaksIn(await readRecords(NAME))], `step ${at}`).toEqual([2, NO_LEAKS]);
        expect(await withStore(NAME, answersOf), `step ${at}`).toEqual(ANSWERS);
      }
      if (kind === 'outage' || kind === 'full disk') expect(formats).toContain(1);
    });
  },
);

test('a store whose migration the quota refused is read and written, and migrates after a compaction', async () => {
  await restore();
  const store = await open(NAME, TUNING);
  const fault = injectFault('full disk', 0);
  const refused = await outcomeOf(() => store.insert(ex('new'), ex('rank'), 5)).finally(fault.stop);
  expect([refused, await storedFormat()]).toEqual([{ code: 'QUOTA' }, 1]);
  expect(await answersOf(store)).toEqual(ANSWERS);

  await store.remove(ex('big'), ex('rank'), await store.objects(ex('big')).first());
  await store.insert(ex('new'), ex('rank'), 5.5);
  for (let n = 0; n < 8; n++) await store[n % 2 ? 'remove' : 'insert'](ex('new'), ex('rank'), 77);
  expect([await answersOf(store), await storedFormat()]).toEqual([ANSWERS, 1]);
  expect(await operatorsOf(store)).not.toContain('value order');

  await store.compact();
  await store.close();
  expect([await storedFormat(), await withStore(NAME, answersOf)]).toEqual([2, ANSWERS]);
});
