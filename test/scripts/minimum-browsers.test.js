import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { fromRoot } from '../../scripts/root.js';
import MINIMUM from '../../src/store/minimum-browsers.json';
import { missingIn } from './platform-use.js';

/** What the source uses only where it exists. */
const OPTIONAL = [
  // Only in the workarounds for Chromium.
  'IDBFactory.databases',
  // A text index is refused without it.
  'Intl.Segmenter',
  // Defined where it is missing.
  'Symbol.asyncDispose',
];

test('the source uses nothing that the oldest supported browsers lack', { timeout: 120_000 }, () => {
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile(fromRoot('tsconfig.json'), {}, ts.sys);
  expect(missingIn(MINIMUM, fileNames, options)).toEqual(OPTIONAL);
});

test.each(['README.md', 'docs/installing.md'])('%s states those browsers', (file) => {
  const text = readFileSync(fromRoot(file), 'utf8').replace(/\s+/g, ' ');
  for (const browser of Object.entries(MINIMUM)) expect(text).toContain(browser.join(' '));
});
