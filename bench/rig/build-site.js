import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { build } from 'tsup';
import * as vite from 'vite';
import { buildPackage } from '../../scripts/build-package.js';
import { fromRoot } from '../../scripts/root.js';

/** A page whose import map gives every entry of the package its public name. */
function emptyPage() {
  const { exports } = JSON.parse(readFileSync(fromRoot('package.json'), 'utf8'));
  const imports = Object.entries(exports)
    .filter(([, target]) => target.default)
    .map(([entry, target]) => [posix.join('sixfold', entry), posix.join('/', target.default)]);
  const importMap = JSON.stringify({ imports: Object.fromEntries(imports) });
  return `<!doctype html><title>Benchmark</title><script type="importmap">${importMap}</script>`;
}

/** Bundles the page with the peers. Sixfold stays outside, and is served as it is published. */
const bundlePage = (outDir) =>
  build({
    config: false,
    silent: true,
    entry: ['main.js', 'bare-worker-script.js'].map((file) => fromRoot(`bench/page/${file}`)),
    outDir,
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    splitting: true,
    external: [/^sixfold/],
    noExternal: [/^(?!sixfold)/],
  });

/** The pages of one folder, with Sixfold bundled as Vite does it for any app. */
const bundleApp = (folder, site, engines) =>
  vite.build({
    root: fromRoot(`bench/${folder}`),
    base: `/${folder}/`,
    configFile: false,
    logLevel: 'warn',
    resolve: {
      alias: { 'sixfold/layout': join(site, 'dist/layout.js'), sixfold: join(site, 'dist/index.js') },
    },
    build: {
      outDir: join(site, folder),
      emptyOutDir: true,
      rolldownOptions: { input: engines.map((engine) => fromRoot(`bench/${folder}/${engine}.html`)) },
    },
  });

/** Builds everything that the browser needs into a folder, and resolves to the routes that serve it. */
export async function buildSite(folder, { engines, profile }) {
  const [dist, page, app] = ['dist', 'page', 'app'].map((name) => join(folder, name));
  // A profile of minified code would name no functions.
  const overrides = profile ? { minify: false } : {};
  if (engines.includes('sixfold')) await buildPackage({ outDir: dist, dts: false, ...overrides });
  await bundlePage(page);
  const own = engines.filter((engine) => engine === 'sixfold');
  // Apart, or the two apps would share a script that has what either needs.
  await bundleApp('app', folder, [...own, 'bare-worker']);
  await bundleApp('app/notes', folder, [...own, 'dexie']);

  return {
    '/index.html': Buffer.from(emptyPage()),
    '/dist/': dist,
    '/page/': page,
    '/app/': app,
    '/oxigraph.wasm': fromRoot('node_modules/oxigraph/web_bg.wasm'),
  };
}
