import { existsSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { renderReference } from '../../scripts/reference/pages.js';
import { fromRoot } from '../../scripts/root.js';
import { PAGES } from './blocks.js';

const read = (page) => readFileSync(fromRoot(page), 'utf8').replaceAll('\r\n', '\n');
const proseOf = (page) => read(page).replace(/^ *```.*?^ *```$/gms, '');

/** The anchors that GitHub gives a page's headings. */
function anchorsOf(page) {
  const counts = new Map();
  return [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => {
    const anchor = heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-');
    const earlier = counts.get(anchor) ?? 0;
    counts.set(anchor, earlier + 1);
    return earlier ? `${anchor}-${earlier}` : anchor;
  });
}

const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    target: path ? posix.join(posix.dirname(page), path) : page,
    anchor,
  }));

test.each([...PAGES, 'conformance/README.md'])('every link of %s leads somewhere', (page) => {
  const isBroken = ({ target, anchor }) =>
    !existsSync(fromRoot(target)) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  expect(linksOf(page).filter(isBroken)).toEqual([]);
});

test('the README or the first page of the reference links to every page', () => {
  const linked = ['README.md', 'docs/reference/README.md'].flatMap(linksOf).map(({ target }) => target);
  expect(PAGES.filter((page) => !linked.includes(page))).toEqual(['README.md']);
});

test('the reference is what `npm run reference` writes', async () => {
  for (const [page, text] of await renderReference()) expect(read(page), page).toBe(text);
});
