// `npm run test:package`: installs Sixfold outside the checkout and uses it there, in each way that an app may.
import assert from 'node:assert/strict';
import { cp, mkdir, mkdtemp, readdir, readFile, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after, before, describe, it } from 'node:test';
import * as esbuild from 'esbuild';
import { VitePWA } from 'vite-plugin-pwa';
import { launchBrowser } from '../../scripts/rig/browser.js';
import { serve } from '../../scripts/rig/server.js';
import { fromRoot } from '../../scripts/root.js';
import { firstBlock } from '../docs/blocks.js';
import { buildWithEsbuild, buildWithVite, buildWithWebpack, importVite7, startVite } from './bundlers.js';
import { copyCheckout, createApp, gitUrl, installTools, pack, run } from './install.js';
import * as programs from './programs.js';
import { assertPassesWith, RECIPES, UNUSED_FILES } from './test-runners.js';
import { finishedFiles, followTutorial, useApp } from './tutorial.js';

const { EVERY_PARSER, LAST_LINE, README, TERMS_ONLY } = programs;
const GUIDE = 'docs/installing.md';
const STRICT_POLICY = firstBlock(GUIDE, 'http').replace('Content-Security-Policy:', '').trim();
const PAGE_MS = 180_000;
const SCRIPT = '<script type="module" src="./main.js"></script>';

const folder = await realpath(await mkdtemp(join(tmpdir(), 'sixfold-package-')));
const [source, tools, fromTarball, fromGit] = ['source', 'tools', 'tarball-app', 'git-app'].map((name) =>
  join(folder, name),
);
let packed, browser;

async function install() {
  await copyCheckout(source);
  async function throughTarball() {
    await installTools(tools);
    packed = await pack(source);
    await createApp(fromTarball, packed.tarball);
  }
  // Both must have ended before the folder can be removed.
  const outcomes = await Promise.allSettled([throughTarball(), createApp(fromGit, gitUrl(source))]);
  for (const { status, reason } of outcomes) if (status === 'rejected') throw reason;
}

/** A new folder in an app, with these files and a page that runs `main.js`. */
async function project(app, files) {
  const root = await mkdtemp(join(app, 'project-'));
  const all = { 'index.html': `<!doctype html>${SCRIPT}`, ...files };
  for (const [name, text] of Object.entries(all)) await writeFile(join(root, name), text);
  return root;
}

async function assertPrintsUnderNode(app, { code, lines }) {
  const root = await project(app, { 'main.js': code });
  const output = await run(root, process.execPath, '--disallow-code-generation-from-strings', 'main.js');
  assert.deepEqual(output.trimEnd().split('\n'), [...lines, LAST_LINE]);
}

/** Resolves to the URLs of the workers that the page started. */
async function assertPrints(url, { lines }) {
  const tab = await browser.openTab('about:blank');
  const [printed, complaints, workers] = [[], [], []];
  let timer;
  try {
    await new Promise((resolve, reject) => {
      const fail = (problem) => reject(new Error([problem, ...printed, ...complaints].join('\n')));
      timer = setTimeout(fail, PAGE_MS, 'The page did not finish.');
      tab.on('pageerror', (error) => fail(error.stack || error.message));
      tab.on('worker', (worker) => workers.push(worker.url()));
      tab.on('console', (message) => {
        if (message.text() === LAST_LINE) resolve();
        else (message.type() === 'log' ? printed : complaints).push(message.text());
      });
      tab.goto(url, { waitUntil: 'commit', timeout: PAGE_MS }).catch(reject);
    });
  } finally {
    clearTimeout(timer);
    await tab.close();
  }
  assert.deepEqual(printed, lines);
  return workers;
}

/** Serves for as long as a test lasts. Each server has a port, and so an origin and stores, of its own. */
async function host(test, routes, headers) {
  const server = await serve(routes, { headers });
  test.after(() => server.close());
  return server.url;
}

async function bundleServiceWorker(resolveDir, contents, out) {
  const outfile = join(out, 'service-worker.js');
  await esbuild.build({ stdin: { contents, resolveDir }, bundle: true, format: 'esm', outfile });
}

async function scriptsIn(root) {
  const files = (await readdir(root, { recursive: true })).filter((file) => file.endsWith('.js'));
  return Promise.all(files.map((file) => readFile(join(root, file), 'utf8')));
}

const WORKER_SCRIPT = join(fromTarball, 'node_modules/sixfold/dist/worker.js');

const BUNDLERS = {
  Vite: buildWithVite,
  'Vite 7': async (root) => buildWithVite(root, { vite: await importVite7(tools) }),
  'webpack 5': (root) => buildWithWebpack(root, tools),
};

describe('the package', () => {
  before(async () => {
    await install();
    browser = await launchBrowser();
  });

  after(async () => {
    await browser?.close();
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  });

  it('is built once by npm pack, and not by npm ci', () => {
    assert.deepEqual(packed.builds, { byInstall: 0, byPack: 1 });
  });

  it('has the same files from git as from the tarball, with a source map for each script', async () => {
    const list = async (app) => (await readdir(join(app, 'node_modules/sixfold/dist'))).sort();
    const files = await list(fromTarball);
    assert.deepEqual(await list(fromGit), files);
    for (const file of files.filter((file) => file.endsWith('.js') && !files.includes(`${file}.map`))) {
      const code = await readFile(join(fromTarball, 'node_modules/sixfold/dist', file), 'utf8');
      // The bundler's helpers for CommonJS have no source.
      if (/^var __commonJSMin = /m.test(code) && code.length < 2000) continue;
      assert.match(code, /^((import|export) .*\n)+$/, `${file} has code of its own, and no source map.`);
    }
  });

  it('satisfies publint', () =>
    run(tools, 'npm', 'exec', '--', 'publint', 'run', packed.tarball, '--strict'));

  it('satisfies attw', () =>
    run(tools, 'npm', 'exec', '--', 'attw', packed.tarball, '--profile', 'esm-only'));

  it('has types that pass a strict check in an app, for every entry', async () => {
    const { exports } = JSON.parse(await readFile(join(source, 'package.json'), 'utf8'));
    const entries = Object.keys(exports).filter((entry) => !entry.endsWith('.json'));
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipDefaultLibCheck: true,
      module: 'nodenext',
      target: 'es2022',
      // Vue is not installed in the app, so that the other tests show that it is optional.
      paths: {
        vue: [fromRoot('node_modules/vue/dist/vue.d.ts')],
        '@vue/reactivity': [fromRoot('node_modules/@vue/reactivity/dist/reactivity.d.ts')],
      },
    };
    const root = await project(fromTarball, {
      'main.ts': programs.README_SOURCE,
      'entries.ts': entries
        .map((entry, at) => `export * as e${at} from 'sixfold${entry.slice(1)}';`)
        .join('\n'),
      'in-ref.ts': `
        import { openStore, type Store } from 'sixfold';
        import { ref } from 'vue';
        export const store: Store = ref(await openStore('notes')).value;`,
      'tsconfig.json': JSON.stringify({ compilerOptions }),
    });
    await run(root, process.execPath, fromRoot('node_modules/typescript/bin/tsc'));
  });

  for (const [origin, app] of Object.entries({ 'the tarball': fromTarball, 'a git URL': fromGit })) {
    describe(`installed from ${origin}, runs the README's example`, () => {
      it('under Node, with eval turned off', () => assertPrintsUnderNode(app, EVERY_PARSER));

      it("under Vite's development server", async (test) => {
        const server = await startVite(await project(app, { 'main.js': EVERY_PARSER.code }));
        test.after(() => server.close());
        assert.equal((await assertPrints(server.url, EVERY_PARSER)).length, 2);
      });

      for (const [name, build] of Object.entries(BUNDLERS)) {
        it(`built by ${name}, with one copy of the worker`, async (test) => {
          const out = await build(await project(app, { 'main.js': EVERY_PARSER.code }));
          await assertPrints(await host(test, { '/': out }), EVERY_PARSER);
          const scripts = await scriptsIn(out);
          const withEngine = scripts.filter((script) => script.includes('sixfold-pin:'));
          assert.equal(withEngine.length, 1);
          assert.ok(!withEngine[0].includes('GROUP_CONCAT'), 'The core holds SPARQL.');
          assert.equal(scripts.filter((script) => script.includes('GROUP_CONCAT')).length, 1);
        });
      }

      it('with no bundler, from a second origin', async (test) => {
        const routes = { '/sixfold/': join(app, 'node_modules/sixfold') };
        const cdn = await host(test, routes, () => ({ 'access-control-allow-origin': '*' }));
        const page = firstBlock(GUIDE, 'html').replaceAll('https://cdn.example/', cdn);
        const root = await project(app, { 'index.html': page, 'main.js': EVERY_PARSER.code });
        const policy = `script-src 'self' 'unsafe-inline' ${cdn}; worker-src blob: ${cdn}`;
        const url = await host(test, { '/': root }, () => ({ 'content-security-policy': policy }));
        const [worker] = await assertPrints(url, EVERY_PARSER);
        assert.ok(worker.startsWith(`blob:${url}`), worker);
      });

      it('with sixfold/in-thread in a service worker', async (test) => {
        const root = await project(app, { 'main.js': programs.SERVICE_WORKER_PAGE });
        await bundleServiceWorker(root, programs.asServiceWorker(README), root);
        assert.deepEqual(await assertPrints(await host(test, { '/': root }), README), []);
      });
    });
  }

  describe("under Vite 7's development server", () => {
    async function assertPrintsUnder(test, program, config) {
      const root = await project(fromTarball, { 'main.js': program.code });
      const server = await startVite(root, { vite: await importVite7(tools), ...config });
      test.after(() => server.close());
      await assertPrints(server.url, program);
    }

    it('names the setting that it needs', (test) => assertPrintsUnder(test, programs.FAILED_START));

    it('runs with that setting', (test) =>
      assertPrintsUnder(test, EVERY_PARSER, { optimizeDeps: { exclude: ['sixfold'] } }));
  });

  it('runs when esbuild built it, with worker.js alone copied beside the bundle', async (test) => {
    const out = await buildWithEsbuild(await project(fromTarball, { 'main.js': EVERY_PARSER.code }));
    await cp(WORKER_SCRIPT, join(out, 'worker.js'));
    const url = await host(test, { '/': out });
    assert.deepEqual(await assertPrints(url, EVERY_PARSER), [`${url}worker.js`, `${url}worker.js`]);
  });

  it('runs when a bundler copied its files under their own names', async (test) => {
    const output = {
      entryFileNames: '[name].js',
      chunkFileNames: '[name].js',
      assetFileNames: '[name][extname]',
    };
    const root = await project(fromTarball, { 'main.js': EVERY_PARSER.code });
    const out = await buildWithVite(root, { build: { assetsInlineLimit: 0, rolldownOptions: { output } } });
    await assertPrints(await host(test, { '/': out }), EVERY_PARSER);
  });

  it('runs with a hosted worker, when Trusted Types are required too', async (test) => {
    const hosted = programs.withWorker(
      EVERY_PARSER,
      "new Worker(policy.createScriptURL('/vendor/sixfold-worker.js'), { type: 'module' })",
    );
    const policy = "const policy = trustedTypes.createPolicy('app', { createScriptURL: (url) => url });";
    const out = await buildWithEsbuild(await project(fromTarball, { 'main.js': policy + hosted.code }));
    const url = await host(test, { '/': out, '/vendor/sixfold-worker.js': WORKER_SCRIPT }, () => ({
      'content-security-policy': `${STRICT_POLICY}; require-trusted-types-for 'script'`,
    }));
    await assertPrints(url, hosted);
  });

  for (const [name, build] of Object.entries(BUNDLERS)) {
    it(`runs in an app's own worker that imports sixfold/worker, built by ${name}`, async (test) => {
      const own = programs.withWorker(
        EVERY_PARSER,
        "new Worker(new URL('./own.js', import.meta.url), { type: 'module' })",
      );
      const root = await project(fromTarball, { 'main.js': own.code, 'own.js': "import 'sixfold/worker';" });
      await assertPrints(await host(test, { '/': await build(root) }), own);
    });
  }

  it('runs its first ever query and JSON-LD load offline, in a PWA with the default precache', async () => {
    const root = await project(fromTarball, { 'main.js': EVERY_PARSER.code });
    const out = await buildWithVite(root, {
      plugins: [VitePWA({ mode: 'production', injectRegister: false, manifest: false })],
    });
    const installer = await project(fromTarball, { 'main.js': programs.INSTALL_PWA.code });
    const server = await serve({
      '/': out,
      '/install': join(installer, 'index.html'),
      '/main.js': join(installer, 'main.js'),
    });
    await assertPrints(`${server.url}install`, programs.INSTALL_PWA).finally(() => server.close());
    await assertPrints(server.url, EVERY_PARSER);
  });

  it('runs every parser under a strict Content-Security-Policy, with no violation', async (test) => {
    const out = await buildWithVite(await project(fromTarball, { 'main.js': EVERY_PARSER.code }));
    const control = `try { eval('1'); } catch { console.log('${LAST_LINE}'); }`;
    await mkdir(join(out, 'control'));
    await writeFile(join(out, 'control/index.html'), SCRIPT);
    await writeFile(join(out, 'control/main.js'), control);

    // Reports reveal even the violations that a library catches. The control page shows that they do arrive.
    const reports = [];
    let onControlReport;
    const controlReported = new Promise((resolve) => (onControlReport = resolve));
    const routes = { '/': out, '/report/app': Buffer.from(' '), '/report/control': Buffer.from(' ') };
    const url = await host(test, routes, (path) => {
      if (path.startsWith('/report/')) reports.push(path);
      if (path === '/report/control') onControlReport();
      const from = path.startsWith('/control/') ? 'control' : 'app';
      return { 'content-security-policy': `${STRICT_POLICY}; report-uri /report/${from}` };
    });

    await assertPrints(url, EVERY_PARSER);
    await assertPrints(`${url}control/`, { lines: [] });
    await Promise.race([controlReported, new Promise((resolve) => setTimeout(resolve, PAGE_MS).unref())]);
    assert.deepEqual(reports, ['/report/control']);
  });

  it("shares a store between a page and the guide's service worker", async (test) => {
    const root = await project(fromTarball, { 'main.js': programs.SERVICE_WORKER_CLIENT.code });
    const out = await buildWithVite(root);
    await bundleServiceWorker(root, firstBlock(GUIDE, 'js'), out);
    await assertPrints(await host(test, { '/': out }), programs.SERVICE_WORKER_CLIENT);
  });

  // Vite 7 emits a worker even if the code that starts it was dropped.
  for (const [name, build] of Object.entries(BUNDLERS).filter(([name]) => name !== 'Vite 7')) {
    it(`gives ${name} neither the engine nor the worker for terms and IRIs alone`, async (test) => {
      const out = await build(await project(fromTarball, { 'main.js': TERMS_ONLY.code }));
      await assertPrints(await host(test, { '/': out }), TERMS_ONLY);
      const code = (await scriptsIn(out)).join('');
      assert.ok(code.length < 50_000, `The bundle has ${code.length} characters.`);
      assert.ok(!code.includes('new Worker'));
    });
  }

  describe("passes an app's tests, and lets the process exit", { concurrency: 2 }, () => {
    for (const [name, recipe] of Object.entries(RECIPES))
      it(`under ${name}`, { timeout: PAGE_MS }, () => assertPassesWith(recipe, fromTarball, tools));

    it('with every file of the guide', () => assert.deepEqual(UNUSED_FILES, []));
  });

  describe('the tutorial', () => {
    it('ends in the app in examples/notes', async () => {
      for (const [path, text] of finishedFiles())
        assert.equal(await readFile(fromRoot(`examples/notes/${path}`), 'utf8'), text, path);
    });

    it('makes an app that lists, edits, searches, undoes and syncs', async (test) => {
      const root = join(folder, 'tutorial');
      await createApp(root, packed.tarball);
      await followTutorial(root);
      await useApp(test, root);
    });
  });

  it('leaves in place an IndexedDB that Node has already', () =>
    assertPrintsUnderNode(fromTarball, {
      code: `
        import { IDBFactory } from 'fake-indexeddb';
        const own = (globalThis.indexedDB = new IDBFactory());
        const store = await (await import('sixfold')).openStore('own');
        await store.load('<urn:a> <urn:b> 1 .');
        await store.close();
        console.log(indexedDB === own, (await own.databases())[0].name);
        console.log('${LAST_LINE}');`,
      lines: ['true sixfold:own'],
    }));
});
