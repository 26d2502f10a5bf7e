/** The dictionary of words: `words` from text to id, and `spellings` back. It holds a word while a posting does. */
import { SixfoldError } from '../errors/error.js';
import {
  adding,
  BY_NUMBER,
  BY_TEXT,
  type Draft,
  ID_LIMIT,
  leadingRanges,
  MAX_READ_AHEAD,
  NO_ID,
  orderOfTexts,
  removing,
  type Tables,
} from '../storage/index.js';
import type { Totals } from './settings.js';

/** The keys of a table that is ordered by text start with an ASCII tag. */
const keyOf = (word: string): string => `w${word}`;

/** Each word's id, or `NO_ID`. Precondition: the words are distinct. */
export async function lookUpWords(
  tables: Tables,
  words: readonly string[],
  order = orderOfTexts(words),
): Promise<Int32Array> {
  const ids = new Int32Array(words.length).fill(NO_ID);
  const keys = order.map((at) => keyOf(words[at]));
  const bound = (id: number) => BY_TEXT.of(new Array<number>(keys.length).fill(id), keys);
  const ranges = { lows: bound(0), highs: bound(ID_LIMIT) };
  for await (const { run, spans } of tables.words.scan(ranges, MAX_READ_AHEAD)) {
    for (let at = 0; at < spans.length; at += 3) ids[order[spans[at]]] = run.numbers[spans[at + 1]];
  }
  return ids;
}

/** The sorted ids of the words that start with `prefix`, and that of the prefix itself or `NO_ID`. */
export async function completionsOf(
  tables: Tables,
  prefix: string,
): Promise<{ ids: Int32Array; whole: number }> {
  const key = keyOf(prefix);
  const ids: number[] = [];
  let whole = NO_ID;
  // U+FFFF is no character, and so never goes on a word.
  const range = { lows: BY_TEXT.of([0], [key]), highs: BY_TEXT.of([0], [`${key}\uffff`]) };
  for await (const { run, spans } of tables.words.scan(range, MAX_READ_AHEAD)) {
    if (run.texts[spans[1]] === key) whole = run.numbers[spans[1]];
    for (let at = spans[1]; at < spans[2]; at++) ids.push(run.numbers[at]);
  }
  return { ids: Int32Array.from(ids).sort(), whole };
}

/** Each word's id. New words are numbered in their order, which keeps the postings of a prefix close together. */
export async function internWords(
  draft: Draft,
  words: readonly string[],
  totals: Totals,
): Promise<Int32Array> {
  const order = orderOfTexts(words);
  const ids = await lookUpWords(draft.tables, words, order);
  const fresh = order.filter((at) => ids[at] === NO_ID);
  if (totals.nextWord + fresh.length >= ID_LIMIT) {
    throw new SixfoldError('LIMIT', 'The text index has run out of word ids. Drop it and create it again.');
  }
  const numbers = fresh.map((at) => (ids[at] = totals.nextWord++));
  const keys = fresh.map((at) => keyOf(words[at]));
  await draft.change('words', adding(BY_TEXT.of(numbers, keys)));
  await draft.change('spellings', adding(BY_NUMBER.of(numbers, keys)));
  return ids;
}

/** Removes those of some sorted, distinct words that have no posting left. */
export async function dropUnusedWords(draft: Draft, ids: readonly number[]): Promise<void> {
  const counts = await draft.tables.postings.counts(leadingRanges(ids));
  const unused = await draft.tables.spellings.find(BY_NUMBER.of(ids.filter((_, at) => counts[at] === 0)));
  await draft.change('spellings', removing(unused));
  await draft.change('words', removing(BY_TEXT.of(unused.numbers, unused.texts).sorted()));
}
