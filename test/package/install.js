/** Installs Sixfold into new apps as its users do. All work is on a copy, so the checkout's dist/ is left alone. */
import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { cp, mkdir, readdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { fromRoot } from '../../scripts/root.js';

const COMMAND_MS = 15 * 60_000;
const QUIET = ['--no-audit', '--no-fund', '--prefer-offline'];

// What an outer `npm run` or git hook says about the checkout must not reach the commands that are run elsewhere.
const OF_THE_CHECKOUT =
  /^(npm_(package_|lifecycle_|config_local_prefix)|INIT_CWD$|GIT_(DIR|INDEX_FILE|WORK_TREE)$)/;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_THE_CHECKOUT.test(name)));

/** Resolves to what a command prints, or rejects with that in the message. */
export function run(cwd, command, ...args) {
  const shell = command === 'npm' && process.platform === 'win32';
  return new Promise((resolve, reject) => {
    execFile(command, args, { cwd, env, shell, timeout: COMMAND_MS, maxBuffer: 2 ** 26 }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    );
  });
}

/** Makes a repository of the checkout as it is now, with what is not committed yet. */
export async function copyCheckout(folder) {
  const listed = await run(fromRoot(), 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of listed.split('\0')) {
    if (file && existsSync(fromRoot(file))) await cp(fromRoot(file), join(folder, file));
  }
  const settings = ['user.name=Test', 'user.email=test@example.org', 'commit.gpgsign=false'];
  await run(folder, 'git', 'init');
  await run(folder, 'git', 'add', '.');
  await run(folder, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '-m', 'Copy');
}

/** Packs a fresh copy, and tells how often it was built by the install and by the packing. */
export async function pack(source) {
  const builds = (output) => output.match(/^Built the package/gm)?.length ?? 0;
  const byInstall = builds(await run(source, 'npm', 'ci', '--include=dev', ...QUIET));
  const byPack = builds(await run(source, 'npm', 'pack'));
  const tarball = (await readdir(source)).find((file) => file.endsWith('.tgz'));
  return { tarball: join(source, tarball), builds: { byInstall, byPack } };
}

export const gitUrl = (source) => `git+${pathToFileURL(source).href}`;

export async function createApp(folder, specifier) {
  await mkdir(folder);
  await writeFile(join(folder, 'package.json'), JSON.stringify({ private: true, type: 'module' }));
  await run(folder, 'npm', 'install', specifier, ...QUIET);
}

export async function installTools(folder) {
  await cp(fromRoot('test/package/tools'), folder, { recursive: true });
  await run(folder, 'npm', 'ci', '--include=dev', '--ignore-scripts', ...QUIET);
}
