/** XPath's `fn:replace`. */
import { checkLength } from '../text.js';
import type { Regex } from './regex.js';

/** Literal text, and the numbers of groups. */
type Template = (string | number)[];

/** Plain text comes in bounded runs: once V8 has stopped optimising expressions, a run of millions overflows its stack. */
const TOKEN = /\\([\\$])|\$(\d+)|([^\\$]{1,65536})|[\\$]/g;

/** Undefined if the replacement is malformed, or the pattern matches the empty string. */
export function replaceAll(text: string, regex: Regex, replacement: string): string | undefined {
  const template = regex.quoted ? [replacement] : parseTemplate(replacement, regex.groupCount);
  if (!template || regex.test('')) return undefined;
  let result = '';
  let copied = 0;
  for (const { start, groups } of regex.matches(text)) {
    result += text.slice(copied, start);
    for (const part of template) {
      result += typeof part === 'string' ? part : (groups[part] ?? '');
      checkLength(result.length);
    }
    copied = start + groups[0]!.length;
  }
  return result + text.slice(copied);
}

function parseTemplate(replacement: string, groupCount: number): Template | undefined {
  const template: Template = [];
  for (const [, escaped, digits, plain] of replacement.matchAll(TOKEN)) {
    if (digits) template.push(...groupReference(digits, groupCount));
    else if (escaped ?? plain) template.push(escaped ?? plain);
    else return undefined;
  }
  return template;
}

/** Digits that would make the number greater than 9 and than that of the last group are literal text. */
function groupReference(digits: string, groupCount: number): Template {
  let number = 0;
  let used = 0;
  while (used < digits.length && number * 10 + Number(digits[used]) <= Math.max(groupCount, 9)) {
    number = number * 10 + Number(digits[used++]);
  }
  return [number, digits.slice(used)];
}
