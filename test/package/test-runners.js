/** Runs app-tests.js under Jest and Vitest, with the files that docs/testing.md gives for each. */
import assert from 'node:assert/strict';
import { cp, mkdtemp, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fromRoot } from '../../scripts/root.js';
import { blocksOf } from '../docs/blocks.js';
import { run } from './install.js';

/** The guide's files, each of which has its name in its first line. */
const FILES = Object.fromEntries(
  blocksOf('docs/testing.md')
    .filter(({ language }) => language === 'js')
    .map(({ code }) => [/^\/\/ (\S+)\n/.exec(code)[1], code]),
);

const jest = (...flags) => [
  ...flags,
  '../node_modules/jest/bin/jest.js',
  '--cacheDirectory=cache',
  '--testTimeout=60000',
];
const vitest = ['../node_modules/vitest/vitest.mjs', 'run', '--globals', '--testTimeout=60000'];
const REPORT = { jest: ['--json'], vitest: ['--reporter=default', '--reporter=json'] };

export const RECIPES = {
  'Jest with CommonJS': {
    files: ['jest-environment.cjs', 'jest.config.cjs'],
    args: [...jest(), ...REPORT.jest],
  },
  'Jest with ES modules': {
    files: ['jest-environment.cjs', 'jest.config.mjs'],
    type: 'module',
    args: [...jest('--experimental-vm-modules'), ...REPORT.jest],
  },
  'Vitest with jsdom': { files: ['vitest.config.mjs'], args: [...vitest, ...REPORT.vitest] },
  'Vitest with happy-dom': {
    files: ['vitest.config.mjs'],
    edit: (code) => code.replace("'jsdom'", "'happy-dom'"),
    args: [...vitest, ...REPORT.vitest],
  },
};

export const UNUSED_FILES = Object.keys(FILES).filter((name) =>
  Object.values(RECIPES).every(({ files }) => !files.includes(name)),
);

/** Makes a project among the tools with the packages of an app. It resolves only once the runner has exited by itself. */
export async function assertPassesWith({ files, type, edit = (code) => code, args }, app, tools) {
  const root = await mkdtemp(join(tools, 'project-'));
  for (const name of ['sixfold', 'fake-indexeddb'])
    await cp(join(app, 'node_modules', name), join(root, 'node_modules', name), { recursive: true });
  await writeFile(join(root, 'package.json'), JSON.stringify({ private: true, type }));
  await cp(fromRoot('test/package/app-tests.js'), join(root, 'app.test.js'));
  for (const name of files) await writeFile(join(root, name), edit(FILES[name]));

  await run(root, process.execPath, ...args, '--outputFile=report.json');
  const { numPassedTests, numTotalTests } = JSON.parse(await readFile(join(root, 'report.json'), 'utf8'));
  assert.ok(numTotalTests > 0);
  assert.equal(numPassedTests, numTotalTests);
}
