// Installs the dependencies unless they already match the lock file. It runs first, so it may import none.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fromRoot } from './root.js';

const readJson = (path) => JSON.parse(readFileSync(fromRoot(path), 'utf8'));

function isInstalled([folder, { version, optional }]) {
  const manifest = `${folder}/package.json`;
  // Optional packages are mostly binaries for other platforms.
  return existsSync(fromRoot(manifest)) ? readJson(manifest).version === version : optional;
}

const locked = Object.entries(readJson('package-lock.json').packages).filter(([folder]) => folder !== '');
// npm writes this file last, so an interrupted install lacks it.
const finished = existsSync(fromRoot('node_modules/.package-lock.json'));

if (!finished || !locked.every(isInstalled)) {
  // `npm ci` starts by emptying node_modules; `npm install` fixes only what differs.
  const command = `npm ${finished ? 'install' : 'ci'} --include=dev --no-audit --no-fund`;
  console.log(`Installing dependencies: ${command}`);
  const { status } = spawnSync(command, { cwd: fromRoot(), shell: true, stdio: 'inherit' });
  process.exitCode = status ?? 1;
}
