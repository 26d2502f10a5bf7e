import { readdirSync, readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';
import * as esbuild from 'esbuild';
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

test('the code imports only what the package depends on, and a framework only in its own entry', () => {
  const others = filesEndingIn('.js').filter((file) => file !== 'react.js' && file !== 'vue.js');
  expect([others, ['react.js'], ['vue.js']].map(librariesOf)).toEqual([
    ['fake-indexeddb'],
    ['react'],
    ['vue'],
  ]);
});

test('the licences of the bundled libraries are passed on', () => {
  const named = [...read('THIRD-PARTY-NOTICES.txt').matchAll(/^-+\n(\S+) \d/gm)].map(([, name]) => name);
  expect(named).toEqual(
    expect.arrayContaining(['comlink', 'crc-32', 'rdf-canonize', 'rdf-data-factory', 'rdf-stores']),
  );
});

/** What an app's bundler makes of these exports: a script that puts them in the variable `app`. */
async function appWith(names, entry) {
  const { outputFiles } = await esbuild.build({
    stdin: { contents: `export { ${names} } from './dist/${entry}.js';`, resolveDir: fromRoot() },
    bundle: true,
    globalName: 'app',
    write: false,
  });
  return outputFiles[0].text;
}

test.each([
  ['asRdfJs, dataFactory', 'rdfjs', []],
  ['toDataset', 'rdfjs', ['RdfStoreIndexNestedMap']],
  ['parse, createSerializer, serializeResults', 'formats', []],
  ['isomorphic', 'formats', ['hashNDegreeQuads']],
])('an app with %s gets only the libraries that it uses', async (names, entry, expected) => {
  const code = await appWith(names, entry);
  expect(['RdfStoreIndexNestedMap', 'hashNDegreeQuads'].filter((name) => code.includes(name))).toEqual(
    expected,
  );
});

test('canonicalize adds no global, and needs neither Node nor a secure context', async () => {
  const globals = {
    TextEncoder,
    TextDecoder,
    performance: { now: () => 0 },
    crypto: { getRandomValues: (bytes) => bytes },
  };
  const before = Object.keys(globals);
  runInNewContext(await appWith('canonicalize', 'formats'), globals);
  const [subject, predicate] = [
    { termType: 'BlankNode', value: 'a' },
    { termType: 'NamedNode', value: 'urn:p' },
  ];
  expect(await globals.app.canonicalize([{ subject, predicate, object: subject }])).toBe(
    '_:c14n0 <urn:p> _:c14n0 .\n',
  );
  expect(Object.keys(globals)).toEqual([...before, 'app']);
});
