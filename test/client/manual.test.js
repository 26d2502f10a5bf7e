import { readFileSync } from 'node:fs';
import * as sixfold from 'sixfold';
import * as formats from 'sixfold/formats';
import * as layout from 'sixfold/layout';
import * as rdfjs from 'sixfold/rdfjs';
import ts from 'typescript';
import { expect, it } from 'vitest';

const ENTRIES = { sixfold, 'sixfold/formats': formats, 'sixfold/layout': layout, 'sixfold/rdfjs': rdfjs };

const examples = ['api.md', 'formats.md', 'live-queries.md', 'sparql.md', 'layouts.md', 'search.md'].flatMap(
  (page) => {
    const manual = readFileSync(new URL(`../../docs/${page}`, import.meta.url), 'utf8');
    return [...manual.matchAll(/```ts\n(.*?)```/gs)].map(([, code], at) => [at + 1, page, code]);
  },
);
const AsyncFunction = (async () => {}).constructor;

it.each(examples)('prints what example %i of %s says it does', async (_n, _page, code) => {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const { outputText } = ts.transpileModule(code, { compilerOptions });
  const printed = [];
  const log = (...values) => printed.push(values.join(' '));
  await new AsyncFunction('require', 'exports', 'console', outputText)((name) => ENTRIES[name], {}, { log });
  expect(printed).toEqual([...code.matchAll(/console\.log\(.*\/\/ (.*)/g)].map(([, output]) => output));
});
