import { randomBytes } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { checkSizes, measureSizes } from '../../scripts/sizes.js';

/** A module that gzip cannot make smaller than this. */
const weighing = (kilobytes) => `export const text = '${randomBytes(kilobytes * 1000).toString('base64')}';`;
const using = (...parts) => parts.map((part) => `use("0123456789ab/${part}");`).join('');

async function check({ page = 1, core = 1, sparql = 1, shared = 1 }, print = () => {}) {
  const folder = await mkdtemp(join(tmpdir(), 'sixfold-sizes-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  const files = {
    'index.js': "export * from './chunk.js';",
    'chunk.js': weighing(page),
    'worker-core.js': weighing(core) + using('jsonld'),
    'worker-sparql.js': weighing(sparql) + using('core', 'shared'),
    'worker-shared.js': weighing(shared) + using('core'),
    'worker-jsonld.js': weighing(200),
  };
  for (const [name, text] of Object.entries(files)) await writeFile(join(folder, name), text);
  checkSizes(await measureSizes(folder), print);
}

it('prints both sizes of a build that is within its limits, with each file counted once', async () => {
  const lines = [];
  await check({ page: 20, core: 40, sparql: 50, shared: 10 }, (line) => lines.push(line));
  expect(lines).toEqual([
    expect.stringMatching(/first pattern needs 6[01]\.\d KB/),
    expect.stringMatching(/first SPARQL query needs 12[0-2]\.\d KB/),
  ]);
});

it.each([
  ['The first pattern', { page: 75 }],
  ['The first pattern', { core: 75 }],
  ['The first SPARQL query', { sparql: 140 }],
  ['The first SPARQL query', { shared: 140 }],
])('fails a build in which too much is needed: %s, %o', async (work, sizes) => {
  await expect(check(sizes)).rejects.toThrow(new RegExp(`^${work} is \\d+ bytes over its limit.$`));
});
