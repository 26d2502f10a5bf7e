import { defineConfig } from 'vitest/config';
import { fromRoot } from '../../scripts/root.js';
import main from '../../vitest.config.js';

export default defineConfig({
  root: fromRoot(),
  resolve: main.test.projects.find(({ test }) => test.name === 'node').resolve,
  test: {
    include: ['test/servers/*.test.js'],
    globalSetup: 'test/servers/global-setup.js',
    maxWorkers: '100%',
    testTimeout: 180_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 90_000, interval: 100 } },
  },
});
