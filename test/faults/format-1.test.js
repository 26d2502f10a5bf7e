import { readFileSync } from 'node:fs';
import { namedNode, range } from 'sixfold';
import { attachRemote } from 'sixfold/sync';
import { beforeEach, expect, test } from 'vitest';
import { readOutbox } from '../../src/sync/replica/attachment.js';
import { TABLE_NAMES } from '../../src/storage/tables/schema.js';
import { ex } from '../open-test-store.js';
import { latest, open } from '../storage/rig.js';
import { readFixture } from './fixture/file.js';
import { DOCUMENT } from './fixture/fill.js';
import { writeRecords } from './records.js';
import { linesOf, notes, quadsIn, remotesIn, serving, withStore, wordsIn } from './stores.js';

const NAME = 'format-1';
const QUADS = linesOf(readFileSync(new URL('fixture/format-1.nq', import.meta.url), 'utf8'));
const SOUND = { ok: true, problems: [] };

const withFixture = (work) => withStore(NAME, work, {});
const objectsOf = (quads) => quads.map(({ object }) => object.value).sort();

beforeEach(() => writeRecords(NAME, readFixture()));

test('a store of format 1 opens with all of its quads, its log and its text index', () =>
  withFixture(async (store) => {
    expect(await quadsIn(store)).toEqual(QUADS);
    expect(await store.stats()).toMatchObject({ quads: 62 });
    expect(await store.verify()).toEqual(SOUND);
    expect(await store.contains(ex('long'), ex('has'), 'long 😀 '.repeat(1200))).toBe(true);
    expect(objectsOf(await store.quadsMatching(null, null, range({ lt: 100 })).toArray())).toEqual([
      '-1.5',
      '42',
    ]);
    expect(await wordsIn(store, 'note 7')).toEqual(['http://e/s2 note 7']);
    expect(await wordsIn(store, 'last')).toEqual(['http://e/s1 note last']);
  }));

test('it has entries in every table of that format, and an outbox', async () => {
  const { tables, logRecords } = await latest(await open(NAME));
  expect([tables.format, logRecords]).toEqual([1, 3]);
  expect(TABLE_NAMES.filter((name) => tables[name].size === 0)).toEqual(['order']);
  expect(await readOutbox(tables, `<${DOCUMENT.url}`)).toBeDefined();
});

test('its pending edits still reach the server', () =>
  withFixture(async (store) => {
    expect(await remotesIn(store)).toEqual([{ url: DOCUMENT.url, quads: 5, pending: 3, conflicts: 0 }]);
    let [text, etag] = [DOCUMENT.text, DOCUMENT.etag];
    const fetch = async (url, init) => {
      if (init.method !== 'PUT') return serving(text, etag)(url, init);
      [text, etag] = [await new Response(init.body).text(), '"2"'];
      return new Response(null, { status: 204, headers: { etag } });
    };
    const remote = await attachRemote(store, { url: DOCUMENT.url, fetch });
    const { added, removed } = await remote.pending();
    expect([objectsOf(added), objectsOf(removed)]).toEqual([['note logged', 'note unsent'], ['note 50']]);

    await remote.sync();
    expect(text.match(/note \w+/g).sort()).toEqual([
      'note 51',
      'note 52',
      'note 53',
      'note logged',
      'note unsent',
    ]);
    expect(remote.status.pending).toBe(0);
    expect(await store.count(null, null, null, namedNode(DOCUMENT.url))).toBe(5);
  }));

test('it takes small writes, large writes and a compaction', async () => {
  await withFixture(async (store) => {
    expect(await store.insert(ex('s2'), ex('p1'), 'note 7')).toBe(false);
    await store.insert(ex('new'), ex('p0'), 'fresh words');
    await store.load(notes(100, 700));
    expect(await store.verify()).toEqual(SOUND);
    await store.compact();
  });
  await withFixture(async (store) => {
    expect(await store.count()).toBe(QUADS.length + 601);
    expect(await quadsIn(store)).toEqual(expect.arrayContaining(QUADS));
    expect(await wordsIn(store, 'fresh')).toEqual(['http://e/new fresh words']);
    expect(await store.verify()).toEqual(SOUND);
  });
});
