import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { fromRoot } from '../../scripts/root.js';

const read = (file) => readFileSync(fromRoot(`dist/${file}`), 'utf8');
const importsOf = (file) => ts.preProcessFile(read(file)).importedFiles.map(({ fileName }) => fileName);
const filesEndingIn = (ending) => readdirSync(fromRoot('dist')).filter((file) => file.endsWith(ending));
const librariesOf = (files) => [
  ...new Set(files.flatMap(importsOf).filter((name) => !name.startsWith('./'))),
];

test('the worker is one file that imports nothing', () => {
  expect(importsOf('worker.js')).toEqual([]);
});

test('no part of the split worker imports another file, which a bundler would rename', () => {
  const parts = filesEndingIn('.js').filter((file) => file.startsWith('worker-'));
  expect(parts).toContain('worker-sparql.js');
  expect(parts.flatMap(importsOf)).toEqual([]);
});

test('sixfold/in-thread has no dynamic import, which a service worker refuses', () => {
  const files = new Set(['./in-thread.js']);
  for (const file of files) for (const imported of importsOf(file)) files.add(imported);
  const callsImport = (node) =>
    (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) ||
    ts.forEachChild(node, callsImport);
  const hasDynamicImport = (file) =>
    callsImport(ts.createSourceFile(file, read(file), ts.ScriptTarget.Latest));
  expect([...files, 'worker-core.js'].filter(hasDynamicImport)).toEqual(['worker-core.js']);
});

test('the main entry starts the worker in the one form that bundlers follow', () => {
  expect(filesEndingIn('.js').map(read).join('\n')).toContain(
    'new Worker(new URL("./worker-core.js", import.meta.url), { type: "module" })',
  );
});

test('the code imports only what the package depends on', () => {
  expect(librariesOf(filesEndingIn('.js'))).toEqual(['fake-indexeddb']);
});

test('the licences of the bundled libraries are passed on', () => {
  const named = [...read('THIRD-PARTY-NOTICES.txt').matchAll(/^-+\n(\S+) \d/gm)].map(([, name]) => name);
  expect(named).toEqual(expect.arrayContaining(['comlink', 'crc-32', 'rdf-data-factory']));
});
