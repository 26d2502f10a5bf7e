import { mkdir, mkdtemp, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildPackage } from '../scripts/build-package.js';
import { fromRoot } from '../scripts/root.js';

/** Builds the package afresh, and calls `use` with the exports of `sixfold` under Node and of `sixfold/formats`. */
export async function withPackage(use) {
  await mkdir(fromRoot('.cache'), { recursive: true });
  const outDir = await mkdtemp(fromRoot('.cache/conformance-'));
  const entry = (file) => import(pathToFileURL(join(outDir, file)).href);
  try {
    await buildPackage({ outDir, dts: false });
    await use({ ...(await entry('node.js')), ...(await entry('formats.js')) });
  } finally {
    await rm(outDir, { recursive: true, force: true });
  }
}
