import { readFileSync } from 'node:fs';
import { namedNode, openStore } from 'sixfold';
import { collection } from 'sixfold/layout';
import { attachContainer } from 'sixfold/sync';
import { beforeEach, expect, test } from 'vitest';
import { TABLE_NAMES } from '../../src/storage/tables/schema.js';
import { ex } from '../open-test-store.js';
import { latest, open } from '../storage/rig.js';
import { POD } from '../sync/mock-pod.js';
import { readFixture } from './fixture/file.js';
import { CONTEXT_URL, podOfFixture, Task } from './fixture/fill-2.js';
import { writeRecords } from './records.js';
import { linesOf, notes, quadsIn, withStore, wordsIn } from './stores.js';

const NAME = 'format-2';
const QUADS = linesOf(readFileSync(new URL('fixture/format-2.nq', import.meta.url), 'utf8'));
const SOUND = { ok: true, problems: [] };

const withFixture = (work) => withStore(NAME, work, {});
const valuesOf = (terms) => terms.map(({ value }) => value);

beforeEach(() => writeRecords(NAME, readFixture(NAME), 2));

test('a store of format 2 opens with all of its quads, its order by value and its text index', () =>
  withFixture(async (store) => {
    expect(await quadsIn(store)).toEqual(QUADS);
    expect(await store.verify()).toEqual(SOUND);
    expect(await collection(store, Task).all().orderBy('due').toArray()).toEqual([
      { id: 'urn:task:2', due: new Date(0), steps: ['x', 'y', 'x'] },
      { id: 'urn:task:1', due: new Date('2026-01-01'), steps: ['x', 'y', 'x'] },
    ]);
    expect(await wordsIn(store, 'grouped')).toEqual(['http://e/s grouped']);
  }));

test('it has entries in every table, and a group commit as its log', async () => {
  const { tables, logRecords } = await latest(await open(NAME));
  expect([tables.format, logRecords]).toEqual([2, 1]);
  expect(TABLE_NAMES.filter((name) => tables[name].size === 0)).toEqual([]);
});

test('it remembers its migration, its prefixes and a JSON-LD context', async () => {
  const ran = [];
  const store = await openStore(NAME, { migrations: [() => ran.push(1), () => ran.push(2)] });
  expect(ran).toEqual([2]);
  expect(await store.dumpToString({ format: 'trig' })).toMatch(/^@prefix e: <http:\/\/e\/>/m);
  await store.load(JSON.stringify({ '@context': CONTEXT_URL, '@id': 'http://e/again', p: 1 }));
  expect(await store.contains(ex.again, ex.p, 1)).toBe(true);
  await store.close();
});

test("its container's conflict, rejected edit and pending removal still reach the server", () =>
  withFixture(async (store) => {
    const pod = podOfFixture();
    pod.set('list', ':s :steps ("a" "theirs").');
    const container = await attachContainer(store, { url: POD, fetch: pod.fetch });
    const [[conflict], [rejected]] = [await container.conflicts(), await container.rejected()];
    expect([conflict.local, conflict.remote].map(valuesOf)).toEqual([
      ['a', 'mine'],
      ['a', 'theirs'],
    ]);
    expect([rejected.added[0].object.value, rejected.error.status]).toEqual(['refused', 422]);

    await container.resolve(conflict, 'local');
    await container.sync();
    expect(pod.paths).toEqual(['list', 'strict']);
    const textOf = async (path) => (await pod.fetch(POD + path)).text();
    expect((await textOf('list')).match(/mine|theirs/g)).toEqual(['mine']);
    expect(await textOf('strict')).toContain('refused');
    expect(await store.count(null, null, null, namedNode(`${POD}gone`))).toBe(0);
    expect(container.status).toMatchObject({ pending: 0, conflicts: 0 });
  }));

test('it takes a large write and a compaction', async () => {
  await withFixture(async (store) => {
    await store.load(notes(100, 700));
    await store.compact();
  });
  await withFixture(async (store) => {
    expect(await store.count()).toBe(QUADS.length + 600);
    expect(await quadsIn(store)).toEqual(expect.arrayContaining(QUADS));
    expect(await store.verify()).toEqual(SOUND);
  });
});
