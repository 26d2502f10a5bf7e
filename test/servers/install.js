import { exec } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { fromRoot } from '../../scripts/root.js';

/**
 * Installs the npm package in `test/servers/<name>`, and returns its folder. That is outside the checkout: the Community
 * Solid Server loads every Comunica that it finds in the folders above it, and cannot start with the project's own.
 */
export async function install(parent, name) {
  const folder = join(parent, name);
  cpSync(fromRoot(`test/servers/${name}`), folder, { recursive: true });
  console.log(`Installing ${name}.`);
  await promisify(exec)('npm ci --ignore-scripts --prefer-offline --no-audit --no-fund', { cwd: folder });
  return folder;
}
