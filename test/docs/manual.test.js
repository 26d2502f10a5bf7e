// The examples and the list of exports share a file because they share a TypeScript program, which is slow to make.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { IDBFactory } from 'fake-indexeddb';
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { fromRoot } from '../../scripts/root.js';
import { blocksOf, firstBlock, PAGES, promisedLines } from './blocks.js';
import { EXPORTS } from './exports.js';
import { createProgram, ENTRIES } from './program.js';

/** Blocks in these languages are commands, data, pictures or the reference's signatures, not programs. */
const NOT_PROGRAMS = ['', 'text', 'sh', 'json', 'sparql', 'turtle', 'typescript'];

/** The programs that are not TypeScript, by page and language, with the test that has the rig to run each. */
const RUN_ELSEWHERE = {
  'docs/installing.md html': 'test/package/run.js: it needs a second origin',
  'docs/installing.md http': 'test/package/run.js: it needs a browser',
  'docs/installing.md js': 'test/package/run.js: it needs a service worker',
  'docs/frameworks.md jsx': 'test/browser/stress/frameworks.test.js: it needs React and a page',
  'docs/frameworks.md vue': 'test/browser/stress/frameworks.test.js: it needs Vue and a page',
  'docs/frameworks.md svelte': 'test/browser/stress/frameworks.test.js: it needs Svelte and a page',
  'docs/frameworks.md js': 'test/browser/stress/frameworks.test.js: it needs Svelte and a page',
  'docs/testing.md js': 'test/package/test-runners.js: it needs Jest, Vitest and the packed package',
};

mkdirSync(fromRoot('.cache'), { recursive: true });
const folder = mkdtempSync(fromRoot('.cache/examples-'));
afterAll(() => rmSync(folder, { recursive: true }));

function save(name, code) {
  const file = join(folder, `${name}.ts`);
  writeFileSync(file, code);
  return file;
}

const SETUP = firstBlock('docs/reference/README.md', 'ts').replace(/^import .*\n/gm, '');

/** An example of the reference leaves out its imports, and starts from the store on that folder's first page. */
function withSetup(block) {
  const [, name] = /^docs\/reference\/([a-z]+)\.md$/.exec(block.page) ?? [];
  if (!name || block.language !== 'ts') return block;
  const imports = [
    ...new Set(['sixfold', 'sixfold/layout', name === 'sixfold' ? name : `sixfold/${name}`]),
  ].map((entry) => {
    const { values, types } = EXPORTS[entry];
    return `import { ${[...values, ...types.map((type) => `type ${type}`)].join(', ')} } from '${entry}';`;
  });
  return { ...block, code: `${imports.join('\n')}${SETUP}{\n${block.code}}\nawait store.close();` };
}

// test/package/tutorial.js follows the tutorial.
const blocks = PAGES.filter((page) => page !== 'docs/tutorial.md')
  .flatMap(blocksOf)
  .map(withSetup);
// Some of the libraries on that page have no types.
const isExample = ({ page, language }) =>
  language === 'ts' || (language === 'js' && page === 'docs/rdf-libraries.md');
const examples = blocks
  .filter(isExample)
  .map((block) => ({ ...block, file: save(`${block.page.replace(/\W/g, '-')}-${block.line}`, block.code) }));
const mistake = save('mistake', "import { openStore } from 'sixfold';\nawait openStore(6);");

let program;
beforeAll(() => {
  const typed = examples.filter(({ language }) => language === 'ts');
  program = createProgram([...typed.map(({ file }) => file), mistake]);
});

for (const { page, line, language, code, file } of examples) {
  describe(`the example at ${page}:${line}`, async () => {
    if (language === 'ts') it('has no type error', () => expect(program.errorsOf(file)).toEqual([]));

    // An example of a test file declares its tests here, and they run as any other.
    if (code.includes("from 'vitest'")) return void (await import(file));

    it('prints what it says it does', async () => {
      const printed = [];
      const log = vi.spyOn(console, 'log').mockImplementation((...values) => printed.push(values.join(' ')));
      // Each example starts with no stores, and none may use the network.
      await import('sixfold');
      vi.stubGlobal('indexedDB', new IDBFactory());
      vi.stubGlobal('fetch', (url) => Promise.reject(new Error(`The example requested ${url}.`)));
      onTestFinished(() => {
        log.mockRestore();
        vi.unstubAllGlobals();
      });
      await import(file);
      expect(printed).toEqual(promisedLines(code));
    });
  });
}

it('finds a type error in an example', () => {
  expect(program.errorsOf(mistake)).toEqual([{ line: 2, message: expect.stringContaining("'number'") }]);
});

it('lists each program that it does not run', () => {
  const others = blocks.filter((block) => !isExample(block) && !NOT_PROGRAMS.includes(block.language));
  const found = others.map(({ page, language }) => `${page} ${language}`);
  expect([...new Set(found)].sort()).toEqual(Object.keys(RUN_ELSEWHERE).sort());
});

describe('the exports', () => {
  it('are listed for every entry', () => {
    expect(Object.keys(ENTRIES).sort()).toEqual(Object.keys(EXPORTS).sort());
  });

  it.each(Object.entries(ENTRIES))('of %s are exactly those listed', async (name, file) => {
    const values = Object.keys(await import(file));
    const types = program.exportsOf(file).filter((name) => !values.includes(name));
    expect({ values: values.sort(), types: types.sort() }).toEqual(EXPORTS[name]);
  });

  it('are the same under Node', async () => {
    expect(Object.keys(await import('sixfold')).sort()).toEqual(EXPORTS.sixfold.values);
  });
});
