import { readFileSync } from 'node:fs';
import { build } from 'tsup';
import { fromRoot } from '../root.js';
import { bundle } from './bundle.js';

const { dependencies, peerDependencies } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));
const EXTERNAL = Object.keys({ ...dependencies, ...peerDependencies });

const NAMES = 'index in-thread node formats history iri layout rdfjs react sync vue'.split(' ');
const ENTRIES = Object.fromEntries(NAMES.map((name) => [name, fromRoot(`src/${name}.ts`)]));

/**
 * What a page imports. Every library but the `dependencies` and the frameworks is bundled, so apps need no CommonJS
 * interop. Shared chunks give all entries one SixfoldError class.
 */
export function bundleLibrary(dir) {
  const input = {
    // A file of its own lets a bundler drop the worker along with the one function that starts it.
    input: { ...ENTRIES, 'start-worker': 'src/rpc/start-worker.ts' },
    external: EXTERNAL,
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
