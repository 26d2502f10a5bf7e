import js from '@eslint/js';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { awaitedReturn } from './scripts/lint/awaited-return.js';
import { imports } from './scripts/lint/imports.js';
import { termKinds } from './scripts/lint/term-kinds.js';

const ONLY_IDB = 'Only src/storage/idb touches IndexedDB.';
const IDB_GLOBALS = Object.keys(globals.browser).filter((name) => /^(indexedDB$|IDB)/.test(name));

const IDB_TRANSACTION = {
  selector:
    'CallExpression[callee.property.name=/^(read|write)$/]:matches([callee.object.name=database], [callee.object.property.name=database])',
  message: ONLY_IDB,
};
const INDEX_TABLE = {
  selector: ':matches(MemberExpression > .property, ObjectPattern > Property > .key)[name=/^[SPOG]{4}$/]',
  message: 'Reach the indexes through src/dataset.',
};

export default tseslint.config(
  { ignores: ['**/dist/', '.cache/', 'test/releases/*/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**/*.ts', 'worker/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { sixfold: { rules: { 'awaited-return': awaitedReturn, imports, 'term-kinds': termKinds } } },
    rules: {
      'sixfold/awaited-return': 'error',
      'sixfold/imports': 'error',
      'sixfold/term-kinds': 'error',
      'no-restricted-globals': ['error', ...IDB_GLOBALS.map((name) => ({ name, message: ONLY_IDB }))],
      'no-restricted-imports': ['error', { paths: [{ name: 'idb', message: ONLY_IDB }] }],
      'no-restricted-properties': ['error', { property: 'indexedDB', message: ONLY_IDB }],
      'no-restricted-syntax': ['error', IDB_TRANSACTION, INDEX_TABLE],
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: ['src/terms/**'], rules: { 'sixfold/term-kinds': 'off' } },
  {
    files: ['src/storage/**', 'src/dataset/**'],
    rules: { 'no-restricted-syntax': ['error', IDB_TRANSACTION] },
  },
  {
    files: ['src/storage/idb/**'],
    rules: Object.fromEntries(
      ['globals', 'imports', 'properties', 'syntax'].map((kind) => [`no-restricted-${kind}`, 'off']),
    ),
  },
  {
    files: ['demo/**', 'examples/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [
            { regex: '^(\\.\\./)+(src|worker|dist)/', message: "Import from 'sixfold', as an app would." },
          ],
        },
      ],
    },
  },
);
