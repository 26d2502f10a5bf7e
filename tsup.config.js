import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'tsup';

const { dependencies } = JSON.parse(readFileSync(new URL('package.json', import.meta.url), 'utf8'));

// tsup leaves `dependencies` as imports and bundles every other library, so apps need no CommonJS interop.
const forBrowsers = {
  format: 'esm',
  platform: 'browser',
  target: 'es2022',
  sourcemap: true,
  esbuildOptions(options) {
    // jsonld.js imports this for algorithms that are not bundled, and it would install a global setImmediate.
    options.alias = { 'rdf-canonize': fileURLToPath(new URL('scripts/empty-module.js', import.meta.url)) };
  },
};

const ENTRIES = ['index', 'in-thread', 'node', 'formats', 'iri', 'layout', 'rdfjs', 'sync'];
const entries = Object.fromEntries(ENTRIES.map((name) => [name, `src/${name}.ts`]));

export default defineConfig([
  {
    ...forBrowsers,
    name: 'library',
    // A file of its own lets a bundler drop the worker along with the one function that starts it.
    entry: { ...entries, 'start-worker': 'src/rpc/start-worker.ts' },
    external: Object.keys(dependencies),
    // Shared chunks give all entries one SixfoldError class. They lie flat beside worker.js, so
    // `new URL('./worker.js', import.meta.url)` is right whichever file it ends up in.
    splitting: true,
    dts: { entry: entries },
  },
  {
    ...forBrowsers,
    name: 'worker',
    entry: ['worker/worker.ts'],
    // Apps and bundlers copy this file as it is, so it may import nothing.
    noExternal: [/./],
    splitting: false,
    minify: true,
  },
]);
