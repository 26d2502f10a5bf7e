/** Each bundler in its default setup. A project is a folder with `index.html` and `main.js`; it is built into `out`. */
import { cp } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { pathToFileURL } from 'node:url';
import * as esbuild from 'esbuild';
import * as latestVite from 'vite';

const viteOptions = (root) => ({ root, configFile: false, logLevel: 'warn' });

export const importVite7 = (tools) =>
  import(pathToFileURL(createRequire(join(tools, 'package.json')).resolve('vite')).href);

export async function startVite(root, { vite = latestVite, ...config } = {}) {
  // Projects share their app's node_modules, and must not share what Vite makes of it.
  const own = { cacheDir: join(root, 'node_modules/.vite'), server: { host: '127.0.0.1', port: 0 } };
  const server = await vite.createServer({ ...viteOptions(root), ...own, ...config });
  await server.listen();
  return { url: server.resolvedUrls.local[0], close: () => server.close() };
}

export async function buildWithVite(root, { vite = latestVite, build, ...config } = {}) {
  const outDir = join(root, 'out');
  await vite.build({
    ...viteOptions(root),
    ...config,
    build: { outDir, reportCompressedSize: false, ...build },
  });
  return outDir;
}

export async function buildWithEsbuild(root) {
  const outdir = join(root, 'out');
  await esbuild.build({
    entryPoints: [join(root, 'main.js')],
    bundle: true,
    format: 'esm',
    minify: true,
    outdir,
  });
  await cp(join(root, 'index.html'), join(outdir, 'index.html'));
  return outdir;
}

/** A warning fails the build, since a missing Node module or a computed import is only that to webpack. */
export async function buildWithWebpack(root, tools) {
  const webpack = promisify(createRequire(join(tools, 'package.json'))('webpack'));
  const path = join(root, 'out');
  const config = {
    mode: 'production',
    context: root,
    entry: './main.js',
    output: { path },
    performance: false,
  };
  const stats = await webpack(config);
  if (stats.hasErrors() || stats.hasWarnings()) throw new Error(stats.toString('errors-warnings'));
  await cp(join(root, 'index.html'), join(path, 'index.html'));
  return path;
}
