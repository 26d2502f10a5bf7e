import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';

const KB = 1024;

/** Every export of an entry, with all that it imports, as an app's bundler would ship it. */
async function minified(entry) {
  const options = { bundle: true, minify: true, format: 'esm', target: 'es2022', logLevel: 'error' };
  const { outputFiles } = await build({ ...options, entryPoints: [entry], write: false });
  return outputFiles[0].contents;
}

/** The gzipped size and the limit, in bytes, of the two parts of the package that was built into a folder. */
export async function measureSizes(folder) {
  const gzipped = (code) => gzipSync(code, { level: 9 }).length;
  return [
    { part: "The page's side", bytes: gzipped(await minified(join(folder, 'index.js'))), limit: 25 * KB },
    { part: 'The worker', bytes: gzipped(await readFile(join(folder, 'worker.js'))), limit: 280 * KB },
  ];
}

/** Prints each size, and then throws if one is over its limit. */
export function checkSizes(sizes, print = console.log) {
  for (const { part, bytes, limit } of sizes) {
    print(`${part} is ${(bytes / KB).toFixed(1)} KB gzipped, of at most ${limit / KB} KB.`);
  }
  const excesses = sizes
    .filter(({ bytes, limit }) => bytes > limit)
    .map(({ part, bytes, limit }) => `${part} is ${bytes - limit} bytes over its limit.`);
  if (excesses.length > 0) throw new Error(excesses.join(' '));
}
