/** The form in which a word is stored and sought: without case, accents or the differences of presentation. */
import { splitsPair } from '../storage/index.js';

/** A longer word counts by its start, in the index and in a query alike. */
const MAX_WORD_LENGTH = 64;

const ASCII_WORD = /^[\w.,:']*$/;

/** Soft hyphens, joiners, variation selectors and the Arabic stretching stroke. */
const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\u0640]/gu;

/** In most other scripts a mark is a vowel, a tone or a voicing, and a word without it is another word. */
const ACCENTED = /([\p{Script=Latin}\p{Script=Greek}\d])\p{M}+/gu;

/** Vowel points of Hebrew and Arabic, which writers mostly leave out, and the stress marks of Cyrillic. */
const OPTIONAL_MARKS = /(?=\p{M})[\u0591-\u05c7\u064b-\u0652\u0670\u0300-\u0301]/gu;

/** What Unicode does not decompose, but readers take for a variant. */
const VARIANTS: Record<string, string> = {
  æ: 'ae',
  œ: 'oe',
  ø: 'o',
  đ: 'd',
  ħ: 'h',
  ł: 'l',
  ŧ: 't',
  ς: 'σ',
  ё: 'е',
  '’': "'",
};
const VARIANT = new RegExp(`[${Object.keys(VARIANTS).join('')}]`, 'g');

export function foldWord(word: string): string {
  if (ASCII_WORD.test(word)) return cut(word, MAX_WORD_LENGTH).toLowerCase();
  // Folding shortens a word by its marks, so more is kept until then.
  const bare = cut(word, 8 * MAX_WORD_LENGTH)
    .normalize('NFKD')
    .replace(INVISIBLE, '')
    .replace(ACCENTED, '$1');
  // The way through upper case makes "ss" of ß, and "i" of ı.
  const lower = bare.toLowerCase().toUpperCase().toLowerCase().normalize('NFC');
  const plain = lower.replace(OPTIONAL_MARKS, '').replace(VARIANT, (letter) => VARIANTS[letter]);
  return cut(plain, MAX_WORD_LENGTH);
}

function cut(text: string, length: number): string {
  return text.length <= length ? text : text.slice(0, splitsPair(text, length) ? length + 1 : length);
}
