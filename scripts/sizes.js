import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { bundle } from './bundle/bundle.js';

const KB = 1000;

const gzipped = (code) => gzipSync(code, { level: 9 }).length;
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

/** The parts of the split worker that one needs, with itself. */
async function partsFor(folder, name, found = new Map()) {
  if (found.has(name)) return found;
  const code = await readFile(join(folder, `worker-${name}.js`), 'utf8');
  found.set(name, code);
  // The core names every part, but fetches none of its own accord.
  if (name !== 'core')
    for (const [, used] of code.matchAll(/\(["'`][\da-f]{12}\/(\w+)["'`]\)/g))
      await partsFor(folder, used, found);
  return found;
}

/**
 * The gzipped bytes of script that an app downloads until its first answer, and their limit, for the package that was
 * built into a folder. The page's share is every export of the main entry, as an app's bundler would ship them.
 */
export async function measureSizes(folder) {
  const [page] = await bundle({ input: join(folder, 'index.js') }, { minify: true, sourcemap: false });
  const bytesWith = async (part) => sum([page.code, ...(await partsFor(folder, part)).values()].map(gzipped));
  return [
    { work: 'The first pattern', bytes: await bytesWith('core'), limit: 75 * KB },
    { work: 'The first SPARQL query', bytes: await bytesWith('sparql'), limit: 140 * KB },
  ];
}

/** The gzipped bytes that an app downloads if it uses these entries whole, and these parts of the worker. */
export async function measureDownload(folder, entries, parts) {
  const input = '\0app';
  const app = {
    name: 'app',
    resolveId: (id) => (id === input ? id : undefined),
    load: (id) =>
      id === input
        ? entries
            .map((name, at) => `export * as e${at} from ${JSON.stringify(join(folder, `${name}.js`))};`)
            .join('')
        : undefined,
  };
  const [page] = await bundle(
    { input, plugins: [app], external: ['react', 'vue'] },
    { minify: true, sourcemap: false },
  );
  const found = new Map();
  for (const part of parts) await partsFor(folder, part, found);
  return sum([page.code, ...found.values()].map(gzipped));
}

/** Prints each size, and then throws if one is over its limit. */
export function checkSizes(sizes, print = console.log) {
  for (const { work, bytes, limit } of sizes) {
    print(`${work} needs ${(bytes / KB).toFixed(1)} KB of gzipped script, of at most ${limit / KB} KB.`);
  }
  const excesses = sizes
    .filter(({ bytes, limit }) => bytes > limit)
    .map(({ work, bytes, limit }) => `${work} is ${bytes - limit} bytes over its limit.`);
  if (excesses.length > 0) throw new Error(excesses.join(' '));
}
