/** Guards the pinned folders. `node test/releases/checksums.js <version>` adds a new release to the list. */
import { createHash } from 'node:crypto';
import { appendFileSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fromRoot } from '../../scripts/root.js';

const FOLDER = fromRoot('test/releases');
const LIST = join(FOLDER, 'checksums.txt');

export const RELEASES = readdirSync(FOLDER).filter((name) => /^\d/.test(name));

/** A release's files as `[path, SHA-256]`. */
const checksumsOf = (release) =>
  readdirSync(join(FOLDER, release), { recursive: true })
    .map((path) => `${release}/${path.replaceAll(sep, '/')}`)
    .filter((path) => !path.includes('/.') && statSync(join(FOLDER, path)).isFile())
    .sort()
    .map((path) => [
      path,
      createHash('sha256')
        .update(readFileSync(join(FOLDER, path)))
        .digest('hex'),
    ]);

const readList = () =>
  new Map([...readFileSync(LIST, 'utf8').matchAll(/^(\w+) {2}(.+)$/gm)].map(([, sum, path]) => [path, sum]));

/** A sentence for each pinned file that was edited, removed or added. */
export function changedFiles() {
  const listed = readList();
  const present = new Map(RELEASES.flatMap(checksumsOf));
  return [...new Set([...listed.keys(), ...present.keys()])]
    .filter((path) => listed.get(path) !== present.get(path))
    .map(
      (path) =>
        `${path} ${!listed.has(path) ? 'is not listed' : present.has(path) ? 'was edited' : 'is missing'}.`,
    );
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const release = process.argv[2];
  if (!RELEASES.includes(release)) throw new Error(`Name one of the folders: ${RELEASES.join(', ')}.`);
  if ([...readList().keys()].some((path) => path.startsWith(`${release}/`)))
    throw new Error(`${release} is pinned already.`);
  appendFileSync(
    LIST,
    checksumsOf(release)
      .map(([path, sum]) => `${sum}  ${path}\n`)
      .join(''),
  );
}
