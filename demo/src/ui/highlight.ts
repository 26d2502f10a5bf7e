import { type Child, h } from './dom.js';

const EXCERPT_LENGTH = 300;
const LEAD_IN = 60;

/** An excerpt of `text` from shortly before the first of the words of `search`, with those marked. */
export function highlighted(text: string, search: string): Child {
  // Letters and digits alone, so nothing here has a meaning in a regular expression.
  const words = search.match(/[\p{L}\p{N}]+/gu)?.sort((a, b) => b.length - a.length);
  if (!words) return text.slice(0, EXCERPT_LENGTH);
  const pattern = new RegExp(`(${words.join('|')})`, 'iu');
  const start = Math.max(0, text.search(pattern) - LEAD_IN);
  const parts = text.slice(start, start + EXCERPT_LENGTH).split(pattern);
  return [start > 0 && '…', parts.map((part, at) => (at % 2 ? h('mark', {}, part) : part))];
}
