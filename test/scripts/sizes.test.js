import { randomBytes } from 'node:crypto';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { checkSizes, measureSizes } from '../../scripts/sizes.js';

/** A module that gzip cannot make smaller than this. */
const weighing = (kilobytes) => `export const text = '${randomBytes(kilobytes * 1024).toString('base64')}';`;

async function check({ page, worker }, print) {
  const folder = await mkdtemp(join(tmpdir(), 'sixfold-sizes-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  await writeFile(join(folder, 'index.js'), "export * from './chunk.js';");
  await writeFile(join(folder, 'chunk.js'), weighing(page));
  await writeFile(join(folder, 'worker.js'), weighing(worker));
  checkSizes(await measureSizes(folder), print);
}

it('prints both sizes of a build that is within its limits', async () => {
  const lines = [];
  await check({ page: 24, worker: 270 }, (line) => lines.push(line));
  expect(lines).toEqual([
    expect.stringMatching(/page's side is 24\.\d KB/),
    expect.stringMatching(/worker is 27\d\.\d KB/),
  ]);
});

it.each([
  ["The page's side", { page: 25, worker: 1 }],
  ['The worker', { page: 1, worker: 280 }],
])('fails a build in which a part is too large: %s', async (part, sizes) => {
  await expect(check(sizes, () => {})).rejects.toThrow(new RegExp(`^${part} is \\d+ bytes over its limit.$`));
});
