import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** The folders of `src/`, lowest first. Each may import only from the rows above its own. */
const LAYERS = [
  ['errors'],
  ['tasks'],
  ['iri'],
  ['terms'],
  ['matchers'],
  ['storage'],
  ['dataset'],
  ['formats'],
  ['sparql', 'search'],
  ['replica'],
  ['engine'],
  ['client'],
  ['layout', 'sync', 'rdfjs'],
];

const restrict = (files, patterns) => ({
  files,
  rules: { 'no-restricted-imports': ['error', { patterns }] },
});

const layerRules = LAYERS.flatMap((row, level) =>
  row.map((layer) => {
    const forbidden = [...LAYERS.slice(level).flat(), 'worker'].filter((other) => other !== layer);
    return restrict(
      [`src/${layer}/**`],
      [
        {
          regex: `^(\\.\\./)+((${forbidden.join('|')})/|(index|in-thread|node|api)\\.js$)`,
          message: `src/${layer} may import only from the layers below it.`,
        },
        ...(layer === 'storage' ? [] : [{ regex: '^idb$', message: 'Only src/storage talks to IndexedDB.' }]),
      ],
    );
  }),
);

/** WebKit compiles `return call()` as a tail call, and so an async generator returns the promise itself. */
const awaitedReturn = {
  create: (context) => ({
    'ReturnStatement > CallExpression'(node) {
      const owner = context.sourceCode.getAncestors(node).findLast(({ type }) => type.includes('Function'));
      if (owner.async && owner.generator)
        context.report({ node, message: 'WebKit needs `return await` here.' });
    },
  }),
};

export default tseslint.config(
  { ignores: ['**/dist/', '.cache/', 'test/releases/*/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**/*.ts', 'worker/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { sixfold: { rules: { 'awaited-return': awaitedReturn } } },
    rules: {
      'sixfold/awaited-return': 'error',
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  layerRules,
  restrict(['worker/**'], [{ regex: '/src/(?!engine/)', message: 'The worker only exposes the engine.' }]),
  restrict(
    ['demo/**', 'examples/**'],
    [{ regex: '^(\\.\\./)+(src|worker|dist)/', message: "Import from 'sixfold', as an app would." }],
  ),
);
