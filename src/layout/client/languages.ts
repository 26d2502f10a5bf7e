import type { OptionRule } from '../../errors/options.js';
import { isLanguageTag } from '../../terms/grammar.js';

export interface LanguageOptions {
  /**
   * For `'text'` fields: the language tags to read, best first, such as `navigator.languages`. Text is written in the
   * first. `''` stands for text without a tag, which is also the default.
   */
  languages?: readonly string[];
}

export const LANGUAGES: OptionRule = {
  expected: 'an array of language tags such as "en"',
  accepts: (value) =>
    Array.isArray(value) &&
    Array.from(value).every((tag) => typeof tag === 'string' && (tag === '' || isLanguageTag(tag))),
};

export function languagesOf({ languages = [] }: LanguageOptions): string[] {
  return Array.from(languages, (tag) => tag.toLowerCase());
}
