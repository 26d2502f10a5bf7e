/** Checks that no pinned file has changed, then compiles and runs every release's programs against dist/. */
import { spawnSync } from 'node:child_process';
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fromRoot } from '../../scripts/root.js';
import { changedFiles, RELEASES } from './checksums.js';

const compiled = fromRoot('.cache/releases');
const node = (...args) =>
  spawnSync(process.execPath, args, { cwd: fromRoot(), stdio: 'inherit' }).status === 0;

const changed = changedFiles();
for (const problem of changed) console.error(problem);

// The output is inside the package, so `sixfold` resolves through the exports map at run time too.
rmSync(compiled, { recursive: true, force: true });
for (const release of RELEASES) {
  cpSync(fromRoot(`test/releases/${release}`), join(compiled, release), {
    recursive: true,
    filter: (path) => !path.endsWith('.ts'),
  });
}
const typesHold = node(fromRoot('node_modules/typescript/bin/tsc'), '-p', 'test/releases');

const programs = RELEASES.map((release) => join(compiled, release, 'programs')).flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.js'))
    .map((name) => join(folder, name)),
);
const programsPass =
  programs.length > 0 && node('--enable-source-maps', '--test', '--test-reporter=spec', ...programs);

const failures = [
  changed.length > 0 && 'A pinned file differs from checksums.txt. See test/releases/README.md.',
  !typesHold && "A released program no longer compiles; tsc's errors are above.",
  !programsPass && 'A released program no longer runs as it did.',
].filter(Boolean);
for (const failure of failures) console.error(failure);
process.exitCode = failures.length > 0 ? 1 : 0;
