import { rm, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { build } from 'tsup';
import configs from '../tsup.config.js';
import { bundledPackages } from './bundled-packages.js';
import { licenceNotices } from './licence-notices.js';
import { fromRoot } from './root.js';

/** Stand-ins for Node's modules. Some libraries depend on them, so one careless import would ship them. */
const POLYFILLS = new Set(['buffer', 'events', 'process', 'readable-stream', 'string_decoder']);

/** Builds the package into an emptied folder. `overrides` are tsup options for every bundle. */
export async function buildPackage({ outDir = fromRoot('dist'), ...overrides } = {}) {
  const metafiles = [];
  const keepMetafile = {
    name: 'keep-metafile',
    setup: (esbuild) => esbuild.onEnd(({ metafile }) => void (metafile && metafiles.push(metafile))),
  };
  const common = { config: false, silent: true, outDir, esbuildPlugins: [keepMetafile], ...overrides };

  await rm(outDir, { recursive: true, force: true });
  await Promise.all(configs.map((config) => build({ ...config, ...common })));

  const packages = bundledPackages(metafiles);
  const polyfills = packages.filter((folder) => POLYFILLS.has(basename(folder)));
  if (polyfills.length > 0) throw new Error(`The build pulled in Node polyfills: ${polyfills.join(', ')}.`);
  // The worker script exports nothing, but TypeScript needs a file to say so.
  await writeFile(join(outDir, 'worker.d.ts'), 'export {};\n');
  await writeFile(join(outDir, 'THIRD-PARTY-NOTICES.txt'), licenceNotices(packages));
}
