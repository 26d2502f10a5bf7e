/** The fenced code blocks of the README and the manual. */
import { readdirSync, readFileSync } from 'node:fs';
import { fromRoot } from '../../scripts/root.js';

export const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(fromRoot('docs'), { recursive: true })
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file.replaceAll('\\', '/')}`),
];

/** Each block has the `line` of its opening fence, and the last line of text before it. Indented blocks count too. */
export function blocksOf(page) {
  const text = readFileSync(fromRoot(page), 'utf8').replaceAll('\r\n', '\n');
  return [...text.matchAll(/^ *(`{3,}|~{3,}) *(\S*)[^\n]*\n(.*?)^ *\1$/gms)].map((match) => ({
    page,
    line: text.slice(0, match.index).split('\n').length,
    lead: text.slice(0, match.index).trimEnd().split('\n').at(-1),
    language: match[2],
    code: match[3],
  }));
}

export function firstBlock(page, language) {
  const block = blocksOf(page).find((block) => block.language === language);
  if (!block) throw new Error(`${page} has no ${language} block.`);
  return block.code;
}

/** What an example says that it prints: the comment at the end of each line that calls `console.log`. */
export const promisedLines = (code) =>
  [...code.matchAll(/console\.log\(.*?\);? \/\/ (.*)/g)].map(([, line]) => line);
