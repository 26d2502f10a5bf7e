import { expect, it } from 'vitest';
import { orderOfTexts } from '../../../src/storage/runs/sort-texts.js';
import { Random } from '../../model/random.js';

const STARTS = ['', '"', '<http://example.org/a/long/shared/start/', '"é', '"\0\0\0\0\0'];
const ALPHABETS = [['a', 'b'], ['a', '\0', '\x7e', '\x7f', 'é', '😀', '\uffff'], ['a']];

it.each([0, 1, 2, 3, 4, 5])('sorts texts by unit, and keeps equal ones in order (seed %i)', (seed) => {
  const random = new Random(seed);
  const [starts, units] = [STARTS.slice(seed % 5), ALPHABETS[seed % 3]];
  const texts = Array.from(
    { length: 5000 },
    () => random.pick(starts) + random.some(14, () => random.pick(units)).join(''),
  );
  const places = [...texts.keys()].reverse();
  const expected = places.toSorted((a, b) => (texts[a] < texts[b] ? -1 : texts[a] > texts[b] ? 1 : 0));
  expect(orderOfTexts(texts, places)).toEqual(expected);
});
