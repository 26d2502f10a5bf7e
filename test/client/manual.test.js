import { readFileSync } from 'node:fs';
import * as sixfold from 'sixfold';
import ts from 'typescript';
import { expect, it } from 'vitest';

const manual = readFileSync(new URL('../../docs/api.md', import.meta.url), 'utf8');
const examples = [...manual.matchAll(/```ts\n(.*?)```/gs)].map(([, code]) => code);
const AsyncFunction = (async () => {}).constructor;

it.each(examples.map((code, at) => [at + 1, code]))(
  'prints what example %i says it does',
  async (_n, code) => {
    const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
    const { outputText } = ts.transpileModule(code, { compilerOptions });
    const printed = [];
    const log = (...values) => printed.push(values.join(' '));
    await new AsyncFunction('require', 'exports', 'console', outputText)(() => sixfold, {}, { log });
    expect(printed).toEqual([...code.matchAll(/console\.log\(.*\/\/ (.*)/g)].map(([, output]) => output));
  },
);
