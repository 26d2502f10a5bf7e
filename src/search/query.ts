import { SixfoldError } from '../errors/error.js';
import type { TextQuery } from './score.js';
import { wordsOf } from './words.js';

const MAX_QUERY_LENGTH = 16_384;
const MAX_QUERY_WORDS = 256;

/** With `completesLast`, the last word is a prefix. */
export function parseQuery(text: string, completesLast: boolean): TextQuery {
  if (text.length > MAX_QUERY_LENGTH) {
    throw new SixfoldError('LIMIT', `The text of a search may have ${MAX_QUERY_LENGTH} characters at most.`);
  }
  const words = wordsOf(text);
  if (words.length > MAX_QUERY_WORDS) {
    throw new SixfoldError('LIMIT', `The text of a search may have ${MAX_QUERY_WORDS} words at most.`);
  }
  const prefix = completesLast ? words.pop() : undefined;
  return { words: [...new Set(words)], prefix };
}
