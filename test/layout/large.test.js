/** Work on more objects than a write holds at a time, or than the cache holds. */
import { rdf } from 'sixfold';
import { collection, inverse, layout, list, multiple, optional, ref, required, self } from 'sixfold/layout';
import { describe, expect, it } from 'vitest';
import { Chunk } from '../../src/layout/engine/write/chunk.js';
import { PageWriter } from '../../src/storage/pages/page-writer.js';
import { measure } from '../dataset/grid.js';
import { ex, openTestStore, times } from '../open-test-store.js';
import { id } from './notes.js';
import { spyOn } from './set-up.js';

const FLAT = {
  id: self(),
  title: required(ex.title, 'text'),
  edited: optional(ex.edited, 'date'),
  priority: optional(ex.priority, 'integer', { default: 2 }),
  unused: optional(ex.unused, 'string'),
  classes: multiple(rdf.type, 'iri'),
  links: multiple(ex.link, ref()),
  backlinks: inverse(ex.link, ref()),
};

const noteAt = (n, size) => ({
  id: id(`n${n}`),
  title: `Note ${n % 900}`,
  edited: new Date(n % 700),
  priority: n % 3 ? n % 3 : undefined,
  classes: n % 50 ? [] : [id('Note'), id('Draft')],
  links: times(n % 3, () => id(`n${(n * 7919) % size}`)),
});

const quadsOf = async (store) =>
  (await new Response(store.dump({ format: 'nquads' })).text()).split('\n').sort();

describe.each([
  ['plain fields', FLAT],
  ['a list', { ...FLAT, steps: list(ex.steps, 'string') }],
])('a long putAll of objects with %s', (_, fields) => {
  const Note = layout({ type: ex.Note }, fields);
  const fresh = times(3000, (n) => noteAt(n, 3000));

  it.each([
    ['all are new', fresh],
    ['one comes again while its quads wait for the indexes', fresh.toSpliced(1500, 0, noteAt(3, 17))],
  ])('stores what small calls do, when %s', async (_, objects) => {
    const results = [];
    for (const size of [objects.length, 250]) {
      const store = await openTestStore({ tuning: { chunkQuads: 3000 } });
      const notes = collection(store.graph(ex.g), Note, { languages: ['de'] });
      let count = 0;
      const changed = objects.map((note, at) => (at === 1500 ? { ...note, title: 'Again' } : note));
      for (let at = 0; at < objects.length; at += size)
        count += await notes.putAll(changed.slice(at, at + size));
      const newest = await notes.all().orderBy('edited', 'desc').limit(20).toArray();
      results.push({ count, newest, quads: await quadsOf(store) });
      expect((await store.verify()).problems).toEqual([]);
    }
    expect(results[0].quads.length).toBeGreaterThan(10_000);
    expect(results[0]).toEqual(results[1]);
  });
});

const Page = layout(
  { type: ex.Page },
  { id: self(), text: required(ex.text, 'string'), link: optional(ex.link, ref()) },
);
const pagesOf = (size, text = '') =>
  times(size, (n) => ({ id: id(`p${n}`), text: `${n} ${text}`, link: id(`p${(n * 7919) % size}`) }));

it('rewrites the indexes once for several chunks of new objects', async () => {
  const store = await openTestStore({ tuning: { chunkQuads: 8000, leafWeight: 4096, logWeight: 8192 } });
  const built = spyOn(PageWriter.prototype, 'add');
  await collection(store, Page).putAll(pagesOf(5200));
  expect(built.mock.calls.length).toBeLessThan(1.3 * (await store.stats()).pages);
});

it.each([
  ['grow with the store', '', (sizes) => expect(Math.max(...sizes)).toBeGreaterThan(1.5 * sizes[0])],
  [
    'stay small where what is stored is large',
    'long '.repeat(100),
    (sizes) => expect(new Set(sizes.slice(0, -1)).size).toBe(1),
  ],
])('has chunks of changed objects that %s', async (_, stored, check) => {
  const store = await openTestStore({ tuning: { chunkQuads: 16_000, chunkText: 1_000_000 } });
  const pages = collection(store, Page);
  await pages.putAll(pagesOf(20_000, stored));
  const put = spyOn(Chunk.prototype, 'put');
  expect(await pages.putAll(pagesOf(20_000, 'new'))).toBe(20_000);
  check(put.mock.calls.map(([objects]) => objects.length));
});

it('reads many members in about one pass over the dictionary, although links have scattered their ids', async () => {
  const size = 33_000;
  const writer = await openTestStore();
  await collection(writer, Page).putAll(pagesOf(size, 'long '.repeat(30)));
  const store = await openTestStore({ name: writer.name, cacheBytes: 6e6 });
  const { result, pages } = await measure(store, () => collection(store, Page).all().toArray());
  expect([result.length, new Set(result.map(({ id }) => id)).size]).toEqual([size, size]);
  expect(pages).toBeLessThan((await store.stats()).pages);
});
