import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { namedNode, range, restoreStore } from 'sixfold';
import { describe, expect, it, vi } from 'vitest';
import { TABLE_NAMES } from '../../src/storage/tables/schema.js';
import { readFixture } from '../faults/fixture/file.js';
import { DOCUMENT, fillStore, FIXTURE_TUNING } from '../faults/fixture/fill.js';
import { leaksIn, NO_LEAKS, readRecords, writeRecords } from '../faults/records.js';
import { linesOf, notes, quadsIn, remotesIn, withStore, wordsIn } from '../faults/stores.js';
import { errorCodeOf, ex, gate, openTestStore, TINY } from '../open-test-store.js';
import { backupOf, freshName, inChunks, putTogether, restore, takeApart } from './backups.js';

const FIXTURE = new Uint8Array(readFileSync(new URL('../faults/fixture/format-2.sixfold', import.meta.url)));
const FIXTURE_QUADS = linesOf(
  readFileSync(new URL('../faults/fixture/format-1.nq', import.meta.url), 'utf8'),
);

const observe = async (store) => ({
  quads: await quadsIn(store),
  found: await wordsIn(store, 'note'),
  remotes: await remotesIn(store),
  prefixes: (await store.dumpToString({ format: 'trig' })).match(/^(@prefix|PREFIX).*/gm),
  problems: (await store.verify()).problems,
});

const linesOfNotes = (from, to) => linesOf(notes(from, to).replaceAll('  ', ' '));

async function storeOf(text) {
  const store = await openTestStore({ tuning: TINY });
  await store.load(text, { format: 'nquads' });
  return store;
}

describe('a backup', () => {
  it('brings back every table, with what is still in the log', async () => {
    const store = await openTestStore({ tuning: FIXTURE_TUNING });
    await fillStore(store);
    const [bytes, name] = [await backupOf(store), freshName()];
    expect((await takeApart(bytes)).header.tables.map(([table]) => table)).toEqual(TABLE_NAMES);
    expect(await restore(name, bytes)).toBe(true);
    expect(await withStore(name, observe)).toEqual(await observe(store));
  });

  it('that was committed to this repository restores, with its migrations and its pending edits', async () => {
    expect(await restoreStore('fixture', FIXTURE)).toBe(true);
    const migrations = [vi.fn(), vi.fn()];
    const store = await openTestStore({ name: 'fixture', migrations });
    expect(migrations.map(({ mock }) => mock.calls.length)).toEqual([0, 1]);
    expect(await observe(store)).toMatchObject({
      quads: FIXTURE_QUADS,
      remotes: [{ url: DOCUMENT.url, quads: 5, pending: 3, conflicts: 0 }],
      problems: [],
    });
    expect(await wordsIn(store, 'last')).toEqual(['http://e/s1 note last']);
    expect(await store.count(null, ex('has'), range({ lt: 100 }))).toBe(2);
  });

  it('of a store that still awaits its upgrade from format 1 restores, and is upgraded then', async () => {
    await writeRecords('old', readFixture());
    const bytes = await withStore('old', backupOf, {});
    const name = freshName();
    expect((await takeApart(bytes)).header.format).toBe(1);
    await restore(name, bytes);
    await withStore(name, () => {});
    expect(await withStore(name, observe)).toMatchObject({ quads: FIXTURE_QUADS, problems: [] });
  });

  it.each([0, 1, 4, 17, 70, 300])('of %i quads gives a store that takes further writes', async (count) => {
    const name = freshName();
    await restore(name, await backupOf(await storeOf(notes(0, count))));
    const store = await openTestStore({ name, tuning: TINY });
    expect((await store.verify()).problems).toEqual([]);
    await store.load(notes(count >> 1, count + 20), { format: 'nquads' });
    await store.removeMatching(ex('s4'));
    expect(await quadsIn(store)).toEqual(linesOfNotes(0, count + 20).filter((line) => !line.includes('/s4')));
    expect((await store.verify()).problems).toEqual([]);
  });

  it('keeps one revision while the store changes, and is made only as it is read', async () => {
    const store = await storeOf(notes(0, 600));
    const progress = [];
    const reader = store.backup({ onProgress: (step) => progress.push(step) }).getReader();
    const parts = [(await reader.read()).value];
    await store.removeMatching();
    await store.compact();
    expect(progress).toHaveLength(1);
    for (let step; !(step = await reader.read()).done;) parts.push(step.value);
    const [file, name] = [new Blob(parts), freshName()];
    expect(progress.at(-1)).toEqual({ bytes: file.size, fraction: 1 });
    expect(Math.max(...parts.map(({ length }) => length))).toBeLessThan(2 * TINY.stageBytes);
    await restore(name, file);
    expect(await withStore(name, quadsIn)).toEqual(linesOfNotes(0, 600));
  });

  it('has the writes that were not awaited, and no trace of removed text', async () => {
    const store = await openTestStore();
    await store.createTextIndex();
    await store.insert(ex('s'), ex('p'), 'xyzzy');
    await store.compact();
    void store.insert(ex('s'), ex('p'), 'plugh');
    void store.removeMatching();
    void store.insert(ex('s'), ex('p'), 'kept');
    const text = Buffer.from(await backupOf(store)).toString('latin1');
    expect(['xyzzy', 'plugh', 'kept'].filter((word) => text.includes(word))).toEqual(['kept']);
  });

  it('ends on its signal, and is no document for load', async () => {
    const store = await storeOf(notes(0, 600));
    const stop = new AbortController();
    expect(await errorCodeOf(backupOf(store, { signal: stop.signal, onProgress: () => stop.abort() }))).toBe(
      'ABORTED',
    );
    await expect(store.load(FIXTURE)).rejects.toThrow('restoreStore');
  });
});

describe('a restore', () => {
  it.each([
    ['an ArrayBuffer', () => FIXTURE.slice().buffer],
    ['a File', () => new File([FIXTURE], 'notes.sixfold')],
    ['a Response', () => new Response(FIXTURE)],
    ['chunks of three bytes', () => inChunks(FIXTURE, 3)],
    ['gzip', () => gzipSync(FIXTURE)],
  ])('takes %s', async (_name, input) => {
    const name = freshName();
    expect(await restore(name, input())).toBe(true);
    expect(await withStore(name, quadsIn)).toEqual(FIXTURE_QUADS);
  });

  it('leaves a store that exists alone, even an empty one, and cancels its input', async () => {
    const store = await openTestStore();
    const cancel = vi.fn();
    expect(await restore(store.name, new ReadableStream({ cancel }))).toBe(false);
    expect([await store.count(), cancel.mock.calls.length]).toEqual([0, 1]);
  });

  it('installs a store once, however many tabs try', async () => {
    const name = freshName();
    const outcomes = await Promise.all([1, 2, 3].map(() => restore(name, FIXTURE)));
    expect(outcomes.sort()).toEqual([false, false, true]);
  });

  it('replaces a store under its open connections', async () => {
    const store = await storeOf(notes(0, 200));
    const [snapshot, changes, counts] = [await store.snapshot(), [], []];
    store.onChange((change) => changes.push(change));
    store.quadsMatching().subscribe((quads) => counts.push(quads.length));
    await expect.poll(() => counts).toEqual([200]);
    expect(await restore(store.name, FIXTURE, { replace: true })).toBe(true);
    await expect
      .poll(() => [changes, counts])
      .toEqual([[{ revision: 2, origin: 'other', reset: true }], [200, 62]]);
    expect(await quadsIn(snapshot)).toEqual(linesOfNotes(0, 200));
    await store.insert(ex('new'), ex('p0'), 'note new', namedNode(DOCUMENT.url));
    expect(await observe(store)).toMatchObject({ remotes: [{ pending: 4 }], problems: [] });
    expect(await wordsIn(store, 'new')).toEqual(['http://e/new note new']);
  });

  it("takes the stream of the store's own backup", async () => {
    const store = await storeOf(notes(0, 300));
    await restore(store.name, store.backup(), { replace: true });
    expect(await withStore(store.name, quadsIn)).toEqual(linesOfNotes(0, 300));
  });

  it('replaces a store whose pages are damaged, and names the way for one that does not open', async () => {
    const damage = (isHit) =>
      writeRecords(
        'damaged',
        readFixture().map((record) =>
          isHit(record) ? { ...record, bytes: new Uint8Array(9).fill(1) } : record,
        ),
      );
    await damage(({ store }) => store === 'pages');
    await restore('damaged', FIXTURE, { replace: true });
    expect(await withStore('damaged', observe)).toMatchObject({ quads: FIXTURE_QUADS, problems: [] });
    await damage(({ key }) => key === 'head');
    await expect(restore('damaged', FIXTURE, { replace: true })).rejects.toThrow('deleteStore');
  });

  it('reports its progress', async () => {
    const progress = [];
    await restore(freshName(), FIXTURE, { onProgress: (step) => progress.push(step) });
    const fractions = progress.map(({ fraction }) => fraction);
    expect(fractions).toEqual([...new Set(fractions)].sort());
    expect(fractions[0]).toBeLessThan(0.1);
    expect(progress.at(-1)).toEqual({ bytes: FIXTURE.length, totalBytes: FIXTURE.length, fraction: 1 });
  });

  it('ends on its signal while its input stalls, and can be tried again', async () => {
    const [name, stop, stalled] = [freshName(), new AbortController(), gate()];
    async function* input() {
      yield FIXTURE.subarray(0, 5000);
      stalled.open();
      await new Promise(() => {});
    }
    const outcome = errorCodeOf(restore(name, input(), { signal: stop.signal }));
    await stalled.passed;
    stop.abort();
    expect(await outcome).toBe('ABORTED');
    expect(await restore(name, FIXTURE)).toBe(true);
  });

  const rebuilt = (change) => async () => {
    const parts = await takeApart(FIXTURE);
    change(parts);
    return putTogether(parts);
  };

  it.each([
    ['nothing', () => new Uint8Array(0), 'CORRUPT', 'cut off'],
    ['a backup without its last byte', () => FIXTURE.subarray(0, -1), 'CORRUPT', 'cut off'],
    ['a backup without its last part', rebuilt(({ leaves }) => leaves.pop()), 'CORRUPT', 'cut off'],
    ['half of a gzip file', () => gzipSync(FIXTURE).subarray(0, 2000), 'CORRUPT', 'cut off'],
    ['a changed byte', () => FIXTURE.with(-9, FIXTURE.at(-9) ^ 1), 'CORRUPT', 'checksum'],
    ['two backups in one file', () => new Blob([FIXTURE, FIXTURE]), 'CORRUPT', 'after its end'],
    [
      'parts out of order',
      rebuilt(({ leaves }) => leaves.unshift(...leaves.splice(1, 1))),
      'CORRUPT',
      'SPOG',
    ],
    ['a newer envelope', rebuilt(({ header }) => header.version++), 'FORMAT_VERSION', 'newer'],
    ['a newer format', rebuilt(({ header }) => (header.format = 99)), 'FORMAT_VERSION', 'newer'],
    ['a document', () => new Blob([notes(0, 3)]), 'INVALID_ARGUMENT', 'load()'],
    [
      'a backup that was read as text',
      () => new TextDecoder().decode(FIXTURE),
      'INVALID_ARGUMENT',
      'as text',
    ],
    ['a page that was not found', () => new Response('', { status: 404 }), 'NETWORK', '404'],
  ])('refuses %s, and changes nothing', async (_name, input, code, cause) => {
    const [existing, missing] = [freshName(), freshName()];
    await withStore(existing, (store) => store.load(notes(0, 30), { format: 'nquads' }));
    for (const name of [existing, missing]) {
      const outcome = restore(name, await input(), { replace: true });
      await expect(outcome).rejects.toMatchObject({ code, message: expect.stringContaining(cause) });
    }
    expect(leaksIn(await readRecords(existing))).toEqual(NO_LEAKS);
    expect(await withStore(existing, quadsIn)).toEqual(linesOfNotes(0, 30));
    expect(await restore(missing, FIXTURE)).toBe(true);
  });
});
