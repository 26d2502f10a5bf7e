import { readFileSync } from 'node:fs';
import { build } from 'tsup';
import { fromRoot } from '../root.js';
import { bundle } from './bundle.js';
import { shortPrivateNames } from './short-private-names.js';
import { withoutFinalizers } from './without-finalizers.js';

const { dependencies, peerDependencies } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));
const EXTERNAL = Object.keys({ ...dependencies, ...peerDependencies });

const NAMES = 'index in-thread node formats history iri layout rdfjs react sync vue'.split(' ');
const ENTRIES = Object.fromEntries(NAMES.map((name) => [name, fromRoot(`src/${name}.ts`)]));

/**
 * Files of their own, so that an app's bundler can drop each whole: the one function that starts the worker, and the
 * users of CommonJS libraries, which no bundler takes to be free of side effects.
 */
const SEPARATE = {
  'start-worker': 'src/rpc/start-worker.ts',
  'to-dataset': 'src/rdfjs/dataset/dataset.ts',
  // Or what it shares with the dataset would be put in that one's file.
  'data-factory': 'src/rdfjs/data-factory.ts',
  canonicalize: 'src/formats/canonical/canonicalize.ts',
};

/**
 * Empties the two modules of rdf-canonize that `src/formats/canonical/labeller.ts` replaces. One needs `crypto.subtle`,
 * and the other puts a `setImmediate` on the global object.
 */
const withoutCanonizePlatform = {
  name: 'without-canonize-platform',
  load: {
    filter: { id: /[\\/]rdf-canonize[\\/]lib[\\/](platform|MessageDigest)[\w-]*\.js$/ },
    handler: () => 'module.exports = {};',
  },
};

/**
 * What a page imports. Every library but the `dependencies` and the frameworks is bundled, so apps need no CommonJS
 * interop. Shared chunks give all entries one SixfoldError class.
 */
export function bundleLibrary(dir) {
  const input = {
    input: { ...ENTRIES, ...SEPARATE },
    external: EXTERNAL,
    plugins: [withoutCanonizePlatform, withoutFinalizers, shortPrivateNames()],
  };
  return bundle(input, { dir, chunkFileNames: 'chunk-[hash].js' });
}

export const writeDeclarations = (outDir) =>
  build({
    config: false,
    silent: true,
    tsconfig: fromRoot('tsconfig.json'),
    entry: ENTRIES,
    format: 'esm',
    external: EXTERNAL,
    dts: { only: true },
    outDir,
  });
