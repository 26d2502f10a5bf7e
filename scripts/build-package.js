import { rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { bundledPackages } from './bundle/bundle.js';
import { bundleLibrary, writeDeclarations } from './bundle/library.js';
import { licenceNotices } from './bundle/licence-notices.js';
import { bundleSplitWorker, bundleWholeWorker } from './bundle/workers.js';
import { fromRoot } from './root.js';

/** Stand-ins for Node's modules. Some libraries depend on them, so one careless import would ship them. */
const POLYFILLS = new Set(['buffer', 'events', 'process', 'readable-stream', 'string_decoder']);

async function writeScripts(outDir, minify) {
  const bundles = [
    bundleSplitWorker(outDir, minify),
    bundleWholeWorker(outDir, minify),
    bundleLibrary(outDir),
  ];
  return (await Promise.all(bundles)).flat();
}

/** Builds the package into an emptied folder. `minify` is for the worker; an app minifies the rest. */
export async function buildPackage({ outDir = fromRoot('dist'), dts = true, minify = true } = {}) {
  await rm(outDir, { recursive: true, force: true });
  const [scripts] = await Promise.all([writeScripts(outDir, minify), dts && writeDeclarations(outDir)]);

  const packages = bundledPackages(scripts);
  const polyfills = packages.filter((folder) => POLYFILLS.has(basename(folder)));
  if (polyfills.length > 0) throw new Error(`The build pulled in Node polyfills: ${polyfills.join(', ')}.`);
  // The worker script exports nothing, but TypeScript needs a file to say so.
  await writeFile(join(outDir, 'worker.d.ts'), 'export {};\n');
  await writeFile(
    join(outDir, 'bundler-probe.txt'),
    'Never fetched. Its URL tells Sixfold whether a bundler copies files.\n',
  );
  await writeFile(join(outDir, 'THIRD-PARTY-NOTICES.txt'), licenceNotices(packages));
}
