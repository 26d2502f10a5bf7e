/** Each bundler in its default setup. A project is a folder with `index.html` and `main.js`; it is built into `out`. */
import { cp } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import * as vite from 'vite';

const viteOptions = (root) => ({ root, configFile: false, logLevel: 'warn' });

export async function startVite(root) {
  const server = await vite.createServer({ ...viteOptions(root), server: { host: '127.0.0.1', port: 0 } });
  await server.listen();
  return { url: server.resolvedUrls.local[0], close: () => server.close() };
}

export async function buildWithVite(root) {
  const outDir = join(root, 'out');
  await vite.build({ ...viteOptions(root), build: { outDir, reportCompressedSize: false } });
  return outDir;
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
