import { salvageStore } from 'sixfold';
import { beforeAll, describe, expect, test } from 'vitest';
import { openRecord } from '../../src/storage/records/checksum.js';
import { openHead } from '../../src/storage/records/head.js';
import { INDEX_NAMES, typeOf } from '../../src/storage/tables/schema.js';
import { readNode } from '../../src/storage/btree/node.js';
import { Random } from '../model/random.js';
import { errorCodeOf, ex } from '../open-test-store.js';
import { FIXTURE_TUNING, fillStore } from './fixture/fill.js';
import { readRecords, writeRecords } from './records.js';
import { sample, SEED } from './extent.js';
import { linesOf, notes, outcomeOf, quadsIn, remotesIn, withStore, wordsIn } from './stores.js';

const NAME = 'damaged';
const random = new Random(SEED);

const READS = [
  quadsIn,
  (store) => store.count(null, ex('p1')),
  (store) => store.count(null, null, 'note 7'),
  (store) => store.count(ex('s1'), null, null, ex('g')),
  (store) => store.count(null, ex('p1'), null, ex('g')),
  (store) => store.count(null, null, 'note 31', ex('g')),
  (store) => wordsIn(store, 'note'),
  remotesIn,
];

const DAMAGES = {
  'a flipped byte'(record) {
    const bytes = record.bytes.slice();
    bytes[random.below(bytes.length)] ^= 1 + random.below(255);
    return [{ ...record, bytes }];
  },
  'a missing record': () => [],
};

let records, answers, quads;
/** The records by kind. Pages count by their table. */
const kinds = new Map();

const damage = (victims, harm = DAMAGES['a missing record']) =>
  writeRecords(
    NAME,
    records.flatMap((record) => (victims.includes(record) ? harm(record) : record)),
  );

async function salvage(name = NAME) {
  const { stream, report } = salvageStore(name);
  return { lines: linesOf(await new Response(stream).text()), ...(await report) };
}

function pagesBelow(table, page) {
  const record = records.find(({ store, key }) => store === 'pages' && key === page);
  const { pages } = readNode(openRecord(page, record.bytes, 'a page'), typeOf(table));
  return [record, ...pages.flatMap((child) => pagesBelow(table, child))];
}

beforeAll(async () => {
  const fill = async (store) => {
    await fillStore(store);
    answers = await Promise.all(READS.map((read) => read(store)));
  };
  await withStore(NAME, fill, FIXTURE_TUNING);
  [quads] = answers;
  records = await readRecords(NAME);
  for (const key of ['head', 'claim'])
    kinds.set(
      key,
      records.filter((record) => record.key === key),
    );
  kinds.set(
    'log',
    records.filter(({ store }) => store === 'log'),
  );
  for (const [table, { page }] of Object.entries(openHead(kinds.get('head')[0].bytes).roots)) {
    kinds.set(table, pagesBelow(table, page));
  }
  expect([...kinds.values()].flat()).toHaveLength(records.length);
});

describe.each(Object.entries(DAMAGES))('%s', (title, harm) => {
  const isMissing = title === 'a missing record';

  test(
    'is CORRUPT and never a wrong answer, and salvage says what it cost',
    { timeout: 900_000 },
    async () => {
      for (const [kind, all] of kinds) {
        for (const victim of sample(random, kind === 'log' && isMissing ? all.slice(0, -1) : all, 1)) {
          const where = `${kind} ${victim.key}`;
          await damage([victim], harm);

          const saved = await salvage();
          expect(saved.quads, where).toBe(saved.lines.length);
          if (saved.complete) expect(saved.lines, where).toEqual(quads);
          else expect(saved.problems, where).not.toEqual([]);
          if (kind === 'log') expect(saved.lostCommits, where).toBe(1);
          else expect(quads, where).toEqual(expect.arrayContaining(saved.lines));
          if (kind === 'head') expect(saved.complete, where).toBe(!isMissing);
          else if (kind === 'terms' || kind === 'chunks')
            expect(saved.quads + saved.lostQuads, where).toBe(quads.length);
          else expect(saved.complete, where).toBe(kind !== 'log');

          const opened = await outcomeOf(() =>
            withStore(NAME, async (store) => {
              for (const [at, read] of READS.entries()) {
                expect([{ value: answers[at] }, { code: 'CORRUPT' }], where).toContainEqual(
                  await outcomeOf(() => read(store)),
                );
              }
              expect((await store.verify()).ok, where).toBe(false);
            }),
          );
          expect(opened.code, where).toBe(kind === 'head' || kind === 'log' ? 'CORRUPT' : undefined);
        }
      }
    },
  );

  test('in a garbage list or the claim changes no answer; compact() fixes the first and reports the second', async () => {
    const keepingGarbage = async (store) => {
      await store.load(notes(0, 30));
      await store.snapshot();
      await store.load(notes(30, 60));
      return { all: await readRecords(store.name), expected: await quadsIn(store) };
    };
    const { all, expected } = await withStore(`kept ${title}`, keepingGarbage);
    const list = all.findLast(({ store }) => store === 'garbage');
    for (const victim of [list, all.find(({ key }) => key === 'claim')]) {
      await writeRecords(
        NAME,
        all.flatMap((record) => (record === victim ? harm(record) : record)),
      );
      await withStore(NAME, async (store) => {
        expect(await quadsIn(store)).toEqual(expected);
        expect((await store.verify()).ok).toBe(false);
        if (victim !== list) return expect(await errorCodeOf(store.compact())).toBe('CORRUPT');
        await store.compact();
        expect(await store.verify()).toEqual({ ok: true, problems: [] });
        expect(await quadsIn(store)).toEqual(expected);
      });
    }
  });
});

test('the loss of the last log record looks like a commit that never happened', async () => {
  await damage(kinds.get('log').slice(-1));
  await withStore(NAME, async (store) => {
    expect(await quadsIn(store)).toEqual(quads.filter((line) => !line.includes('"note last"')));
    expect((await store.verify()).ok).toBe(true);
  });
});

describe('salvageStore', () => {
  test('exports a sound store whole', async () => {
    await damage([]);
    expect(await salvage()).toEqual({
      lines: quads,
      complete: true,
      quads: quads.length,
      lostQuads: 0,
      lostCommits: 0,
      problems: [],
    });
  });

  test('needs only one of the six indexes, and changes nothing', async () => {
    for (const spared of INDEX_NAMES) {
      await damage(INDEX_NAMES.filter((name) => name !== spared).map((name) => kinds.get(name)[0]));
      const before = await readRecords(NAME);
      expect(await salvage()).toMatchObject({ lines: quads, complete: true });
      if (spared === 'GOSP') expect(await readRecords(NAME)).toEqual(before);
    }
  });

  test('gives each quad once, and counts the rest, when all indexes have holes', async () => {
    for (const percent of [20, 50, 80]) {
      await damage(
        INDEX_NAMES.flatMap((name) =>
          kinds
            .get(name)
            .slice(1)
            .filter(() => random.chance(percent)),
        ),
      );
      const { lines, lostQuads, complete } = await salvage();
      expect(quads.filter((line) => lines.includes(line))).toEqual(lines);
      expect(lines.length + lostQuads).toBeGreaterThanOrEqual(quads.length);
      if (complete) expect(lines).toEqual(quads);
    }
  });

  test('rebuilds the short terms of a lost dictionary from their keys, and the long ones from their pieces', async () => {
    await damage(kinds.get('terms'));
    const { lines, lostQuads } = await salvage();
    expect(lines).toEqual(quads.filter((line) => !line.includes('<http://e/middling>')));
    expect(lostQuads).toBe(1);
  });

  test('refuses a store that does not exist, without creating it', async () => {
    const { stream, report } = salvageStore('nowhere');
    expect(await errorCodeOf(stream.getReader().read())).toBe('INVALID_ARGUMENT');
    expect(await errorCodeOf(report)).toBe('INVALID_ARGUMENT');
    expect((await indexedDB.databases()).map(({ name }) => name)).not.toContain('sixfold:nowhere');
    expect(await errorCodeOf(() => salvageStore(NAME, { force: true }))).toBe('INVALID_ARGUMENT');
  });

  test.each([0, 1])('rejects the report if the stream is cancelled after %i reads', async (reads) => {
    await damage([]);
    const { stream, report } = salvageStore(NAME);
    const reader = stream.getReader();
    if (reads) await reader.read();
    await reader.cancel();
    expect(await errorCodeOf(report)).toBe('ABORTED');
  });
});
