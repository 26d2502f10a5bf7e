import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

// Ubuntu has apt too, but its browser packages only install snaps.
const isDebian = () =>
  existsSync('/etc/os-release') && /^ID=debian$/m.test(readFileSync('/etc/os-release', 'utf8'));

export const canInstallPackages = () => process.getuid?.() === 0 && isDebian();

export function installPackages(packages) {
  const options = { stdio: 'inherit', env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' } };
  execFileSync('apt-get', ['update'], options);
  execFileSync('apt-get', ['install', '--yes', '--no-install-recommends', ...packages], options);
}

const onPath = (command) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, command))
    .find(existsSync);

/** The path of a command on PATH. If it is missing, root on Debian gets its package, and anyone else an error. */
export function requireCommand(command, debianPackage) {
  if (!onPath(command) && canInstallPackages()) installPackages([debianPackage]);
  const path = onPath(command);
  if (path) return path;
  throw new Error(
    `${command} is not on PATH. Install Debian's package ${debianPackage} or its equivalent, ` +
      'or run this as root on Debian, which installs it.',
  );
}
