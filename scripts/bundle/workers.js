import { basename, dirname } from 'node:path';
import { bundle } from './bundle.js';
import { linkParts } from './link-parts.js';
import { shortPrivateNames } from './short-private-names.js';
import { withoutFinalizers } from './without-finalizers.js';

const SPLIT = { input: { core: 'worker/worker-core.ts' }, preserveEntrySignatures: false };

/** A feature's part has the name of its folder. */
const nameOf = ({ isDynamicEntry, facadeModuleId, name }) =>
  isDynamicEntry ? basename(dirname(facadeModuleId)) : name;

const pluginsFor = (minify) => [withoutFinalizers, ...(minify ? [shortPrivateNames()] : [])];

/** Apps copy this file as it is, so it may import nothing. A feature's code still runs only on first use. */
export const bundleWholeWorker = (dir, minify) =>
  bundle({ input: 'worker/worker.ts', plugins: pluginsFor(minify) }, { dir, minify, codeSplitting: false });

/** The core, a part for each feature, and one with the code that features share. */
export async function bundleSplitWorker(dir, minify) {
  const parts = await assignModules();
  const names = [...new Set(parts.values())].filter((name) => name !== 'core').sort();
  const urls = names.map((name) => `${name}: () => new URL("./worker-${name}.js", import.meta.url)`);
  return bundle(
    {
      ...SPLIT,
      define: { PART_URLS: `({ ${urls.join(', ')} })` },
      plugins: [...pluginsFor(minify), linkParts(nameOf)],
    },
    {
      dir,
      minify,
      entryFileNames: 'worker-[name].js',
      chunkFileNames: (chunk) => `worker-${nameOf(chunk)}.js`,
      codeSplitting: { includeDependenciesRecursively: false, groups: [{ name: (id) => parts.get(id) }] },
    },
  );
}

/**
 * The part of each module. Left alone, the bundler makes a tiny file for each set of features that share something.
 * The few kilobytes that SPARQL and collections share join the core, so that a first read waits for one request. The
 * rest is one part.
 */
async function assignModules() {
  const scripts = await bundle(SPLIT, { sourcemap: false });
  const forReads = new Set(scripts.filter((script) => ['sparql', 'layout'].includes(nameOf(script))));
  for (const { imports } of forReads)
    for (const script of scripts) if (imports.includes(script.fileName)) forReads.add(script);

  function partOf(script) {
    if (script.isEntry || script.isDynamicEntry) return nameOf(script);
    return forReads.has(script) ? 'core' : 'shared';
  }
  return new Map(scripts.flatMap((script) => script.moduleIds.map((id) => [id, partOf(script)])));
}
