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

export default defineConfig([
  {
    ...forBrowsers,
    name: 'library',
    entry: [
      'src/index.ts',
      'src/in-thread.ts',
      'src/node.ts',
      'src/formats.ts',
      'src/iri.ts',
      'src/layout.ts',
      'src/rdfjs.ts',
      'src/sync.ts',
    ],
    external: Object.keys(dependencies),
    // Shared chunks give all entries one SixfoldError class. They lie flat beside worker.js, so
    // `new URL('./worker.js', import.meta.url)` is right whichever file it ends up in.
    splitting: true,
    dts: true,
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
