import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const RULE = '-'.repeat(80);

function noticeOf(folder) {
  const read = (file) => readFileSync(join(folder, file), 'utf8').trim();
  const { name, version, license, author } = JSON.parse(read('package.json'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice|copying)/i.test(file));
  const texts = files.map(read);
  if (files.length === 0) {
    if (!license || !author) throw new Error(`${name} is bundled but has no licence to pass on.`);
    texts.push(
      `By ${author.name ?? author}. The package has no licence file. It declares https://spdx.org/licenses/${license}.html.`,
    );
  }
  return [`${RULE}\n${name} ${version} (${license})\n${RULE}`, ...texts].join('\n\n');
}

/** One document with the licence of each of the packages in these folders. */
export function licenceNotices(folders) {
  const preamble = 'The files of this folder include code from the following libraries.';
  return `${[preamble, ...folders.map(noticeOf)].join('\n\n')}\n`;
}
