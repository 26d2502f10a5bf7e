import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));
const timeouts = { testTimeout: 60_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    // The default keeps a core free, which on two cores would run the files one by one.
    maxWorkers: '100%',
    projects: [
      {
        resolve: {
          alias: [
            { find: /^sixfold(\/in-thread)?$/, replacement: source('node.ts') },
            { find: /^sixfold\/([\w-]+)$/, replacement: source('$1.ts') },
          ],
        },
        test: {
          ...timeouts,
          name: 'node',
          // Importing the source anew for each file would take longer than most files' tests.
          isolate: false,
          setupFiles: 'test/empty-indexeddb.js',
          include: ['test/**/*.test.js'],
          exclude: ['test/browser/**', 'test/servers/**'],
        },
      },
      {
        test: {
          ...timeouts,
          name: 'browser',
          include: ['test/browser/**/*.test.js'],
          globalSetup: 'test/browser/global-setup.js',
          expect: { poll: { timeout: 30_000 } },
        },
      },
    ],
  },
});
