/** Bundles the test apps around the built package, with the frameworks in their development builds, which warn. */
import { build, transform } from 'esbuild';
import { compile } from 'svelte/compiler';
import { compileScript, parse } from 'vue/compiler-sfc';
import { fromRoot } from '../../../scripts/root.js';
import { firstBlock } from '../../docs/blocks.js';

const COMPILERS = {
  js: (code) => code,
  ts: async (code) => (await transform(code, { loader: 'ts' })).code,
  jsx: async (code) => (await transform(code, { loader: 'jsx', jsx: 'automatic' })).code,
  svelte: (code) => compile(code, {}).js.code,
  vue: (code) => compileScript(parse(code).descriptor, { id: 'example', inlineTemplate: true }).content,
};

/** `manual:jsx` is the manual's example in that language. */
const manual = {
  name: 'manual',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^manual:/ }, ({ path }) => ({ path: path.split(':')[1], namespace: 'manual' }));
    onResolve({ filter: /^\.\/notes$/ }, () => ({ path: 'ts', namespace: 'manual' }));
    onLoad({ filter: /./, namespace: 'manual' }, async ({ path }) => ({
      contents: await COMPILERS[path](firstBlock('docs/frameworks.md', path)),
      resolveDir: fromRoot(),
    }));
  },
};

/** Only the two entries that import a framework are bundled. The rest is shared with the site's other scripts. */
const served = {
  name: 'served',
  setup({ onResolve }) {
    onResolve({ filter: /^sixfold/ }, ({ path }) => {
      const name = path.split('/')[1] ?? 'index';
      const file = `dist/${name}.js`;
      return ['react', 'vue'].includes(name)
        ? { path: fromRoot(file) }
        : { path: `/${file}`, external: true };
    });
    onResolve({ filter: /^\.\/chunk-/ }, ({ path }) => ({ path: `/dist/${path.slice(2)}`, external: true }));
  },
};

export async function bundlePage() {
  const { outputFiles } = await build({
    entryPoints: [fromRoot('test/browser/frameworks/page.js')],
    bundle: true,
    write: false,
    format: 'esm',
    alias: { vue: 'vue/dist/vue.esm-bundler.js', 'vue/server-renderer': '@vue/server-renderer' },
    define: {
      'process.env.NODE_ENV': '"development"',
      __VUE_OPTIONS_API__: 'true',
      __VUE_PROD_DEVTOOLS__: 'false',
      __VUE_PROD_HYDRATION_MISMATCH_DETAILS__: 'false',
    },
    plugins: [manual, served],
  });
  return Buffer.from(outputFiles[0].contents);
}
