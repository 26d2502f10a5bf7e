/** Follows docs/tutorial.md in an empty folder, and uses the app that it makes. */
import assert from 'node:assert/strict';
import { mkdir, readFile, symlink, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import * as vite from 'vite';
import { launchBrowser } from '../../scripts/rig/browser.js';
import { fromRoot } from '../../scripts/root.js';
import { blocksOf } from '../docs/blocks.js';
import { run } from './install.js';

const BLOCKS = blocksOf('docs/tutorial.md');

/** Each part of a diff must fit one place in the file. */
function applyDiff(text, diff) {
  for (const part of diff.split('@@\n')) {
    const without = (mark) => part.replace(new RegExp(`^\\${mark}.*\n`, 'gm'), '').replace(/^./gm, '');
    const pieces = text.split(without('+'));
    assert.equal(pieces.length, 2, `This part fits ${pieces.length - 1} places:\n${part}`);
    text = pieces.join(without('-'));
  }
  return text;
}

/** The files as they are after each step that changes one. */
function* statesOfFiles() {
  const files = new Map();
  for (const { lead, code } of BLOCKS) {
    const [, verb, path] = /^(Create|Change) `(.+)`:$/.exec(lead) ?? [];
    if (verb) yield [path, files.set(path, verb === 'Create' ? code : applyDiff(files.get(path), code))];
  }
}

export const finishedFiles = () => [...statesOfFiles()].at(-1)[1];

/**
 * `root` has only Sixfold installed. The other packages that the tutorial installs are linked from the
 * checkout, so that their versions are those of its lock file. The types are checked wherever the reader tries the app.
 */
export async function followTutorial(root) {
  const packages = BLOCKS.flatMap(({ code }) => [...code.matchAll(/^npm install (.*)/gm)])
    .flatMap(([, names]) => names.split(' '))
    .filter((name) => name !== 'sixfold' && !name.startsWith('-'));
  for (const name of packages) {
    const link = join(root, 'node_modules', name);
    await mkdir(dirname(link), { recursive: true });
    await symlink(fromRoot(`node_modules/${name}`), link, 'junction');
  }
  await mkdir(join(root, 'src'));
  for (const [path, files] of statesOfFiles()) {
    await writeFile(join(root, path), files.get(path));
    if (path === 'src/main.tsx') await run(root, process.execPath, 'node_modules/typescript/bin/tsc');
  }
}

/** Builds and serves the app. Its server keeps its file in the working directory. */
async function serveApp(test, root) {
  const cwd = process.cwd();
  process.chdir(root);
  test.after(() => process.chdir(cwd));
  await vite.build({ root, logLevel: 'warn' });
  const server = await vite.preview({ root, logLevel: 'warn', preview: { host: '127.0.0.1', port: 0 } });
  test.after(() => server.close());
  return server.resolvedUrls.local[0];
}

async function openDevice(test, url) {
  const browser = await launchBrowser();
  test.after(() => browser.close());
  const tab = await browser.openTab(url);
  const button = (name, within = tab) => within.getByRole('button', { name, exact: true });
  return {
    tab,
    button,
    listed: (title) => button(title, tab.getByRole('list')),
    title: tab.getByLabel('Title'),
    shows: (label, value) =>
      tab.waitForFunction(
        ([label, value]) => document.querySelector(`[aria-label=${label}]`)?.value === value,
        [label, value],
      ),
  };
}

export async function useApp(test, root) {
  const url = await serveApp(test, root);
  const one = await openDevice(test, url);
  for (const [title, text] of [
    ['Groceries', 'Crème fraîche'],
    ['Ideas', 'None yet'],
  ]) {
    await one.button('New note').click();
    await one.listed('Untitled').waitFor();
    await one.shows('Title', '');
    await one.title.pressSequentially(title);
    await one.tab.getByLabel('Text').pressSequentially(text);
    await one.tab.reload();
  }
  await one.listed('Ideas').waitFor();
  assert.deepEqual(await one.tab.getByRole('listitem').allTextContents(), ['Ideas', 'Groceries']);

  await one.tab.getByRole('searchbox').fill('creme fr');
  await one.button('Groceries', one.tab.getByRole('region', { name: 'Search' })).click();
  await one.shows('Text', 'Crème fraîche');
  await one.button('Delete').click();
  await one.listed('Groceries').waitFor({ state: 'detached' });
  await one.tab.keyboard.press('Control+z');
  await one.shows('Text', 'Crème fraîche');

  const two = await openDevice(test, url);
  await two.listed('Groceries').click();
  await two.shows('Text', 'Crème fraîche');
  await one.tab.context().setOffline(true);
  await one.title.fill('Shopping');
  await one.tab.getByText(/ [1-9]\d* unsent/).waitFor();
  await two.title.fill('Errands');
  await one.tab.context().setOffline(false);

  const question = (device) => device.tab.getByText('Two devices changed a title');
  await one.button('Errands', question(one)).waitFor();
  await one.title.waitFor({ state: 'detached' });
  await two.button('Errands', question(two)).click();
  await question(one).waitFor({ state: 'detached' });
  await one.shows('Title', 'Errands');
  assert.deepEqual((await readFile(join(root, 'notes.ttl'), 'utf8')).match(/Errands|Shopping/g), ['Errands']);
}
