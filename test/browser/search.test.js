/* global store, ex */
import { expect, test } from 'vitest';
import { useSite } from './use-site.js';

const site = useSite();

test("search runs in the worker with the browser's own words, and lasts into another tab", async () => {
  const texts = ['Crème brûlée', '我们在北京学习中文', '東京の図書館で勉強しました', 'ฉันชอบกินข้าวที่บ้าน'];
  const writer = await site.openTabWithStore('search');
  await writer.evaluate(async (texts) => {
    await store.insert(ex('s'), ex('p'), texts[0]);
    await store.createTextIndex();
    for (const text of texts) await store.insert(ex('s'), ex('p'), text);
    // Each ASCII sign between letters and between digits, with a number that tells the texts apart.
    const joined = Array.from({ length: 95 }, (_, n) =>
      `x§y 70§80 n${n}`.replaceAll('§', () => String.fromCharCode(32 + n)),
    );
    for (const text of joined) await store.insert(ex('s'), ex('q'), text);
    await store.close();
  }, texts);

  const reader = await site.openTabWithStore('search');
  const result = await reader.evaluate(async () => {
    const { revision } = await store.stats();
    await store.createTextIndex();
    const find = async (text, options) =>
      (await store.search(text, options).toArray()).map(({ quad }) => quad.object.value);
    const segmenter = new Intl.Segmenter('en', { granularity: 'word' });
    const joined = (await store.objects(null, ex('q')).toArray()).map(({ value }) => value);
    const having = (word) =>
      joined.filter((text) => [...segmenter.segment(text)].some(({ segment }) => segment === word));
    return {
      found: [
        await find('CREME bru', { prefix: true }),
        await find('北京'),
        await find('勉強'),
        await find('บ้าน'),
      ],
      tokenised: [(await find('y')).sort(), (await find('80')).sort()],
      bySegmenter: [having('y').sort(), having('80').sort()],
      commits: (await store.stats()).revision - revision,
      verification: await store.verify(),
    };
  });
  expect(result.found).toEqual(texts.map((text) => [text]));
  expect(result.tokenised).toEqual(result.bySegmenter);
  expect(result.tokenised[0].length).toBeGreaterThan(20);
  expect(result).toMatchObject({ commits: 0, verification: { ok: true } });
});
