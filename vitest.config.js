import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path) => fileURLToPath(new URL(`src/${path}`, import.meta.url));

export default defineConfig({
  resolve: { alias: [{ find: /^sixfold(\/in-thread)?$/, replacement: source('node.ts') }] },
  test: { include: ['test/**/*.test.js'], testTimeout: 60_000, hookTimeout: 120_000 },
});
