/** Search as its manual defines it, by going through every quad. */
import { foldWord } from '../../src/search/fold.js';
import { show } from '../open-test-store.js';

const segmenter = new Intl.Segmenter('en', { granularity: 'word' });

export const plainWords = (text) =>
  [...segmenter.segment(text)]
    .filter(({ segment }) => /[\p{L}\p{N}]/u.test(segment))
    .map(({ segment }) => foldWord(segment));

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

/** The hits among `quads`, which are the indexed ones, in no order. */
export function plainSearch(quads, text, prefix) {
  const literals = new Map(quads.map(({ object }) => [show(object), object.value]));
  const documents = new Map([...literals].map(([key, value]) => [key, plainWords(value)]));
  const all = [...documents.values()];
  const averageLength = sum(all.map((words) => words.length)) / all.length;

  const sought = plainWords(text);
  const start = prefix ? sought.pop() : undefined;
  const weighers = [...new Set(sought)].map((wanted) => (word) => Number(word === wanted));
  if (start) weighers.push((word) => (word === start ? 1 : word.startsWith(start) ? 0.5 : 0));
  const having = weighers.map((weigh) => all.filter((words) => words.some(weigh)).length);

  return quads.flatMap((quad) => {
    const words = documents.get(show(quad.object));
    const scores = weighers.map((weigh, at) => {
      const frequency = sum(words.map(weigh));
      const rarity = Math.log(1 + (all.length - having[at] + 0.5) / (having[at] + 0.5));
      return (rarity * frequency * 2.2) / (frequency + 1.2 * (0.25 + (0.75 * words.length) / averageLength));
    });
    return scores.length > 0 && scores.every((score) => score > 0) ? [{ quad, score: sum(scores) }] : [];
  });
}
