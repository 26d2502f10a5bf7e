/** What the object of a `text:query` asks for. */
import { SixfoldError } from '../../../errors/error.js';
import {
  type EncodedTerm,
  isIriTerm,
  isLangString,
  isPlainString,
  languageOfTerm,
  valueOfTerm,
} from '../../../terms/encoded-term.js';
import { numericOfTerm } from '../../../terms/numeric.js';
import { termsText } from '../../plan/plan-text.js';

export interface TextArguments {
  /** Empty for every indexed predicate. */
  readonly predicates: readonly EncodedTerm[];
  readonly text: string;
  /** Whether the last word is the start of a longer one. */
  readonly prefix: boolean;
  /** Infinity where there is none. */
  readonly limit: number;
  readonly language?: string;
}

export function invalidTextQuery(problem: string): SixfoldError {
  return new SixfoldError(
    'INVALID_ARGUMENT',
    `text:query ${problem}. Its full form is (?subject ?score ?literal ?graph ?predicate) ` +
      'text:query (:predicate "words" 10 "lang:en"), where only ?subject and "words" are needed.',
  );
}

export function readTextArguments(terms: readonly EncodedTerm[]): TextArguments {
  const count = terms.findIndex((term) => !isIriTerm(term));
  const [words, ...rest] = count < 0 ? [] : terms.slice(count);
  if (!words) throw invalidTextQuery('has no words to search for');
  if (!isPlainString(words) && !isLangString(words))
    throw invalidTextQuery(`takes its words as a string, not ${termsText([words])}`);

  let limit: number | undefined;
  let language = languageOfTerm(words) || undefined;
  for (const term of rest) {
    const number = numericOfTerm(term)?.approximate;
    const range = isPlainString(term) && /^lang:(.+)/.exec(valueOfTerm(term))?.[1];
    if (range) language = range;
    else if (limit === undefined && Number.isInteger(number) && number! >= 0) limit = number;
    else
      throw invalidTextQuery(
        `takes a limit from 0 up and a language after its words, not ${termsText([term])}`,
      );
  }
  const text = valueOfTerm(words);
  return {
    predicates: terms.slice(0, count),
    text,
    prefix: text.trimEnd().endsWith('*'),
    limit: limit ?? Infinity,
    language,
  };
}
