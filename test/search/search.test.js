import { defaultGraph, literal, not, quad } from 'sixfold';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { insertBatch } from '../../src/dataset/change-rows.js';
import { foldWord } from '../../src/search/fold.js';
import { readTextIndex, writeTextIndex } from '../../src/search/settings.js';
import { createIndex, TEXT_TABLES } from '../../src/search/text-index.js';
import { wordsOf } from '../../src/search/words.js';
import { removing } from '../../src/storage/runs/delta.js';
import { slice } from '../../src/storage/runs/run.js';
import { scanAll } from '../../src/storage/tables/scan-all.js';
import { Random } from '../model/random.js';
import { errorCodeOf, ex, openTestStore, show, times, TINY } from '../open-test-store.js';
import { open, write } from '../storage/rig.js';
import { plainSearch, plainWords } from './plain-scan.js';

const SOUND = { ok: true, problems: [] };
const SEEDS = Number(process.env.SEARCH_SEEDS ?? 4);

const textsOf = async (results) => (await results.toArray()).map((hit) => hit.quad.object.value);

async function storeWith(texts, options) {
  const store = await openTestStore(options);
  await store.insertAll(texts.map((text, at) => quad(ex(`s${at}`), ex('p'), literal(text))));
  await store.createTextIndex();
  return store;
}

describe('words', () => {
  it('are those of Intl.Segmenter, also where it is not asked', () => {
    const random = new Random(1);
    const ascii = times(128, (code) => String.fromCharCode(code));
    const others = [...'aZ19éßİǅẞ×÷·’ ..,:\'"_、。дא東京', 'e\u0301', '\u00a0', '😀'];
    const latin = times(0x2000, (code) => `a${String.fromCharCode(code)}1`).filter((text) =>
      /^.\p{sc=Latn}/u.test(text),
    );
    const mixed = times(3000, () =>
      random.some(10, () => random.pick(random.chance(30) ? ascii : others)).join(''),
    );
    const joined = ascii.flatMap((sign) => [`a${sign}b`, `1${sign}2`, `${sign}a${sign}`]);
    for (const text of [...latin, ...joined, ...mixed]) expect(wordsOf(text), text).toEqual(plainWords(text));
  });

  it('are found across the windows of a long text without spaces', () => {
    for (const text of ['我们在北京大学学习'.repeat(200), `é·${'x'.repeat(3000)}—end—${'𠮷—'.repeat(400)}`]) {
      expect(wordsOf(text)).toEqual(plainWords(text));
    }
  });

  it.each([
    ['Straße', 'STRASSE'],
    ['Łódź', 'lodz'],
    ['İSTANBUL', 'ıstanbul'],
    ['Việt', 'vie\u0323\u0302t'],
    ['ΟΔΟΣ', 'οδός'],
    ['ＲＤＦ', 'rdf'],
    ['ｶﾞｽ', 'ガス'],
    ['it’s', "IT'S"],
    ['co\u00adop', 'coop'],
    ['Ёлка', 'е\u0301лка'],
    ['كِتَاب', 'كتاب'],
    ['שָׁלוֹם', 'שלום'],
  ])('take %s for %s', (a, b) => expect(foldWord(a)).toBe(foldWord(b)));

  it.each([
    ['がき', 'かき'],
    ['パン', 'ハン'],
    ['ข้าว', 'ขาว'],
    ['कुल', 'कल'],
    ['мой', 'мои'],
    ['ѓ', 'г'],
  ])('keep %s apart from %s', (a, b) => expect(foldWord(a)).not.toBe(foldWord(b)));
});

describe('search', () => {
  it.each(times(SEEDS, (seed) => seed))(
    'agrees with a plain scan under random changes, seed %i',
    async (seed) => {
      const random = new Random(seed);
      const name = `search-${seed}`;
      let store = await openTestStore({ name, tuning: TINY });
      const predicates = ['p', 'q', 'r'].map(ex);
      const graphs = [defaultGraph(), ex('g'), ex('h')];
      const common = [
        'cat',
        'Cats',
        'catalog',
        'CAFÉ',
        'cafe',
        'dog',
        'do',
        "dog's",
        '北京',
        '大学',
        '3.14',
        '—',
      ];
      const word = () => (random.chance(85) ? random.pick(common) : `c${random.below(60)}`);
      const texts = times(90, () => random.some(6, word).join(random.pick([' ', ', ', '-'])));
      const object = () =>
        random.chance(8) ? ex('cat') : literal(random.pick(texts), random.pick([undefined, 'en', 'en-gb']));
      const anyQuad = () =>
        quad(ex(`s${random.below(6)}`), random.pick(predicates), object(), random.pick(graphs));
      let indexed;

      async function change(target) {
        const present = await target.quadsMatching().toArray();
        await random.pick([
          () => target.insert(anyQuad()),
          () => target.insertAll(random.some(70, anyQuad)),
          () => target.insertAll(random.some(5, anyQuad)),
          () => target.remove(random.pick(present) ?? anyQuad()),
          () => target.removeAll(present.filter(() => random.chance(30))),
          () => target.removeMatching(null, random.pick(predicates), null, random.pick(graphs)),
          () =>
            target.update(
              'DELETE { ?s <http://e/p> ?o } INSERT { ?s <http://e/r> ?o } WHERE { ?s <http://e/p> ?o }',
            ),
        ])();
      }

      let hitCount = 0;
      async function compare(reader) {
        const quads = (await reader.quadsMatching(null, indexed).toArray()).filter(
          ({ object }) => object.termType === 'Literal',
        );
        for (let round = 0; round < 3; round++) {
          const prefix = random.chance(50);
          const last = word();
          const text = [...random.some(1, word), prefix ? last.slice(0, 1 + random.below(4)) : last].join(
            ' ',
          );
          const [filter, accepts] = random.pick([
            [{}, () => true],
            [{}, () => true],
            [{ predicates: predicates.slice(1) }, ({ predicate }) => !predicate.equals(ex('p'))],
            [{ graph: not(ex('g')) }, ({ graph }) => !graph.equals(ex('g'))],
            [{ graph: (term) => term.value === '' }, ({ graph }) => graph.value === ''],
            [{ language: 'EN' }, ({ object }) => object.language !== ''],
          ]);
          const results = reader.search(text, { prefix, ...filter });
          const hits = await results.toArray();
          const expected = plainSearch(quads, text, prefix).filter((hit) => accepts(hit.quad));
          const lines = (list) => list.map((hit) => `${show(hit.quad)} ${hit.score.toFixed(9)}`).sort();
          expect(lines(hits)).toEqual(lines(expected));
          expect(hits).toEqual(hits.toSorted((a, b) => b.score - a.score));
          const limit = random.below(6);
          expect(await results.limit(limit).toArray()).toEqual(hits.slice(0, limit));
          hitCount += hits.length;
        }
      }

      const create = () =>
        store.createTextIndex({ predicates: (indexed = random.pick([undefined, predicates.slice(0, 2)])) });
      const transact = (fails) =>
        store.transaction(async (tx) => {
          for (let step = 0; step < 3; step++) await change(tx);
          await compare(tx);
          if (fails) throw fails;
        });
      const rollBack = new Error('rolled back');
      const maintenance = [
        () => transact(),
        () => expect(transact(rollBack)).rejects.toBe(rollBack),
        () => store.compact(),
        () => store.close().then(async () => (store = await openTestStore({ name, tuning: TINY }))),
        create,
      ];
      await store.insertAll(times(60, anyQuad));
      await create();
      for (let step = 0; step < 30; step++) {
        await (step % 3 === 2 ? maintenance[(step + seed) % maintenance.length]() : change(store));
        await compare(store);
        if (step % 5 === 4) expect(await store.verify()).toEqual(SOUND);
      }
      expect(hitCount).toBeGreaterThan(100);
    },
  );

  it('finds words of Chinese, Japanese and Thai', async () => {
    const texts = ['我们在北京学习中文', '東京の図書館で勉強しました', 'ฉันชอบกินข้าวที่บ้าน', 'เสื้อสีขาว'];
    const store = await storeWith(texts);
    expect(await textsOf(store.search('北京 学习'))).toEqual([texts[0]]);
    expect(await textsOf(store.search('東京の図', { prefix: true }))).toEqual([texts[1]]);
    expect(await textsOf(store.search('บ้าน'))).toEqual([texts[2]]);
    expect(await textsOf(store.search('บาน'))).toEqual([]);
  });

  it('keeps equal scores in the order of arrival, also after compaction', async () => {
    const texts = times(600, (n) => `word ${(n * 7) % 600}`);
    const store = await storeWith(['gone', ...texts]);
    await store.removeMatching(null, null, 'gone');
    await store.compact();
    expect(await textsOf(store.search('word'))).toEqual(texts);
  });

  it('ranks literals that have more quads than it holds at once', async () => {
    const store = await storeWith(['cat', 'cat and dog and bird']);
    await store.insertAll(times(9000, (n) => quad(ex(`t${n}`), ex('p'), literal('cat dog'))));
    expect(await textsOf(store.search('cat'))).toEqual([
      'cat',
      ...times(9000, () => 'cat dog'),
      'cat and dog and bird',
    ]);
  });

  it('reads no index page on opening, and few for the best few', async () => {
    const options = { name: 'search-reads', tuning: { leafWeight: 256 } };
    await (
      await storeWith(
        times(2000, (n) => `word ${n}`),
        options,
      )
    ).close();
    const store = await openTestStore(options);
    const pagesRead = async () => (await store.stats()).io.pagesRead;
    expect(await pagesRead()).toBe(0);
    await store.search('word').limit(5).toArray();
    const forFive = await pagesRead();
    await store.search('word').toArray();
    expect(await pagesRead()).toBeGreaterThan(4 * forFive);
  });

  it('takes long literals and long words', async () => {
    const [word, text] = ['𐐀'.repeat(5000), times(20_000, (n) => `w${n}`).join(' ')];
    const store = await storeWith([`a${word}`, text]);
    expect(await textsOf(store.search('w0 w19999'))).toEqual([text]);
    expect(await textsOf(store.search(`A${word}`))).toEqual([`a${word}`]);
    await store.removeMatching();
    expect(await store.verify()).toEqual(SOUND);
  });

  it('stays at the revision of a snapshot', async () => {
    const store = await storeWith(['old cat']);
    const snapshot = await store.snapshot();
    await store.insert(ex('s'), ex('p'), 'new cat');
    await store.dropTextIndex();
    await store.compact();
    expect(await textsOf(snapshot.search('cat'))).toEqual(['old cat']);
  });

  it('tells a subscription of new hits and new scores, and runs for no other quad', async () => {
    const store = await openTestStore();
    const seen = [];
    const results = store.search('cat');
    results.subscribe(
      (hits) => seen.push(hits),
      (error) => seen.push(error.code),
    );
    const caughtUp = () => vi.waitFor(async () => expect(seen.at(-1)).toEqual(await results.toArray()), 5000);
    await vi.waitFor(() => expect(seen).toEqual(['NO_INDEX']), 5000);
    await store.createTextIndex({ predicates: [ex('p')] });
    await caughtUp();
    const { subscriptionReruns } = await store.stats();
    for (const [subject, text] of [
      ['a', 'cat'],
      ['b', 'cat'],
      ['c', 'dog'],
    ]) {
      // The new prefix changes a setting of the store, but none of the index.
      await store.load(`PREFIX ${subject}: <http://e/> ${subject}:s ${subject}:other "${text}".`);
      await caughtUp();
      await store.insert(ex(subject), ex('p'), text);
      await caughtUp();
    }
    expect(seen.slice(1).map((hits) => hits.length)).toEqual([0, 1, 2, 2]);
    expect((await store.stats()).subscriptionReruns).toBe(subscriptionReruns + 3);
  });

  it('refuses bad input', async () => {
    const store = await openTestStore();
    await expect(store.search('').toArray()).rejects.toThrow(/createTextIndex/);
    expect(await errorCodeOf(store.createTextIndex({ predicate: [] }))).toBe('INVALID_ARGUMENT');
    expect(await errorCodeOf(store.createTextIndex({ predicates: ['http://e/p'] }))).toBe('INVALID_TERM');
    expect(await errorCodeOf(store.search('a').first())).toBe('NO_INDEX');
    await store.createTextIndex();
    expect(await store.search(' ?! ', { prefix: true }).toArray()).toEqual([]);
    for (const [code, ...call] of [
      ['INVALID_ARGUMENT', 7],
      ['INVALID_ARGUMENT', 'a', { prefix: 1 }],
      ['INVALID_ARGUMENT', 'a', { language: '' }],
      ['INVALID_TERM', 'a', { graph: 'g' }],
      ['LIMIT', 'a '.repeat(257)],
      ['LIMIT', 'a'.repeat(16_385)],
    ]) {
      expect(await errorCodeOf(store.search(...call).first())).toBe(code);
    }
  });
});

describe('the text index', () => {
  it('is left alone by the same predicates, and gives its pages back when dropped', async () => {
    const store = await storeWith(
      times(200, (n) => `text ${n}`),
      { tuning: TINY },
    );
    await store.dropTextIndex();
    const bare = await store.stats();
    await store.createTextIndex({ predicates: [ex('p'), ex('q')] });
    const indexed = await store.stats();
    await store.createTextIndex({ predicates: [ex('q'), ex('p'), ex('q')] });
    expect((await store.stats()).revision).toBe(indexed.revision);
    expect(indexed.pages).toBeGreaterThan(bare.pages);
    await store.dropTextIndex();
    expect((await store.stats()).pages).toBe(bare.pages);
    expect(await store.verify()).toEqual(SOUND);
  });

  it('starts afresh after a drop, however small', async () => {
    const store = await storeWith(['one']);
    await store.compact();
    await store.dropTextIndex();
    await store.insert(ex('s'), ex('q'), 'two');
    await store.createTextIndex({ predicates: [ex('q')] });
    await store.removeMatching(null, ex('q'));
    expect(await store.verify()).toEqual(SOUND);
  });

  it('is undone with a write that fails inside a transaction', async () => {
    const store = await storeWith(['kept'], { tuning: TINY });
    await store.transaction(async (tx) => {
      const failing = tx.update('INSERT DATA { <http://e/s> <http://e/p> "lost" }; LOAD <http://e/none>');
      await expect(failing).rejects.toThrow();
      await tx.insert(ex('s'), ex('p'), 'later');
    });
    expect(await textsOf(store.search('l', { prefix: true }))).toEqual(['later']);
    expect(await store.verify()).toEqual(SOUND);
  });

  it('stays sound when the browser comes to part text differently, and is then built again', async () => {
    const store = await storeWith(['北京大学', '北京很大']);
    const segment = vi.spyOn(Intl.Segmenter.prototype, 'segment');
    segment.mockImplementation((text) => [...text].map((letter) => ({ segment: letter })));
    onTestFinished(() => segment.mockRestore());
    await store.removeMatching(null, null, '北京大学');
    expect(await store.verify()).toEqual(SOUND);
    await store.createTextIndex();
    expect(await textsOf(store.search('京'))).toEqual(['北京很大']);
  });

  const dropEntry = (name) => async (draft) => {
    const { value: run } = await scanAll(draft.tables, name, draft.task).next();
    await draft.change(name, removing(slice(run, 0, 1)));
  };
  const insertText = (draft, text) =>
    insertBatch(draft, { terms: ['<urn:s', `"${text}`, ''], cells: Int32Array.of(0, 0, 1, 2) });
  const miscount = async (draft) => {
    const { definition, totals } = await readTextIndex(draft.tables);
    await writeTextIndex(draft, { definition, totals: { ...totals, literals: 9 } });
  };

  it.each([
    ...TEXT_TABLES.map((name) => [`an entry is gone from ${name}`, dropEntry(name), new RegExp(name)]),
    ['a literal is not in it', (draft) => insertText(draft, 'three'), /lacks the literal/],
    ['its totals are wrong', miscount, /totals/],
    ['its definition is gone', (draft) => writeTextIndex(draft, undefined), /no text index/],
  ])('fails verification when %s', async (_, damage, problem) => {
    const name = `damaged-${problem.source}`;
    const storage = await open(name);
    await write(storage, (draft) => insertText(draft, 'one two'));
    await write(storage, (draft) => createIndex(draft, undefined));
    await write(storage, async (draft) => {
      await damage(draft);
    });
    expect((await (await openTestStore({ name })).verify()).problems.join()).toMatch(problem);
  });
});
