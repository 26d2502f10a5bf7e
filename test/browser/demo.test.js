import { build } from 'vite';
import { beforeAll, expect, test } from 'vitest';
import { fromRoot } from '../../scripts/root.js';
import { useSite } from './use-site.js';

const outDir = fromRoot('.cache/demo');
beforeAll(() => build({ root: fromRoot('demo'), logLevel: 'warn', build: { outDir, emptyOutDir: true } }));
const site = useSite({ '/demo/': outDir });

const textOf = (tab, selector) => expect.poll(() => tab.locator(selector).textContent());
const press = (tab, name) => tab.getByRole('button', { name }).press('Enter');

/** Opens the demo on an empty store. */
async function openDemo() {
  await (await site.openTab()).evaluate(() => window.sixfold.deleteStore('demo'));
  const tab = await site.openTab('demo/');
  await textOf(tab, '#summary').toBe('The store is empty');
  return tab;
}

async function match(tab, pattern) {
  for (const label of ['Subject', 'Predicate', 'Object', 'Graph']) {
    await tab.getByLabel(label, { exact: true }).fill(pattern[label] ?? '');
  }
  await tab.keyboard.press('Enter');
}

async function loadFile(tab, name, text) {
  const [chooser] = await Promise.all([tab.waitForEvent('filechooser'), press(tab, 'Load a file')]);
  await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(text) });
}

test('the corpus loads, can be cancelled, and is matched after a reload, all by keyboard', async () => {
  const tab = await openDemo();
  // Holding the download back makes sure that Cancel is pressed before the load is over.
  const download = new Promise((resolve) => tab.route('**/corpus.nq', resolve, { times: 1 }));
  await press(tab, 'Load 84 vocabularies');
  await tab.getByRole('progressbar').waitFor();
  await tab.keyboard.press('Enter');
  await (await download).continue();
  await textOf(tab, '#load-status').toBe('Cancelled. Nothing was added.');

  await tab.keyboard.press('Enter');
  await textOf(tab, '#load-status').toMatch(/^Added 195,350 quads in /);
  expect(await tab.locator('progress').evaluate((bar) => bar.position)).toBe(1);

  await tab.reload();
  await textOf(tab, '#summary').toMatch(/^195,350 quads in [\d.]+ MB$/);
  await textOf(tab, '#match-status').toMatch(/The first 200 are shown\.$/);
  await match(tab, { Subject: 'schema:Person' });
  await textOf(tab, '#match-status').toMatch(/^8 quads from the SPOG index in [\d.]+ m?s\.$/);
  expect(await tab.locator('tbody tr').count()).toBe(8);

  await press(tab, 'montagne');
  await textOf(tab, '#match-status').toContain('from the OSPG index');
  expect(await tab.locator('tbody td').allTextContents()).toContain('dbo:Mountain');
});

test('a file loads, its markup stays text, and a term that is shown can be typed', async () => {
  const tab = await openDemo();
  const markup = String.raw`"<img src=\"x\" onerror=\"alert(1)\">\n"@en`;
  await loadFile(tab, 'notes.ttl', `<http://example.org/a> <javascript:alert(1)> ${markup}, 7 .`);
  await textOf(tab, '#load-status').toMatch(/^Added 2 quads from notes\.ttl/);

  for (const object of [markup, '"7"^^xsd:integer']) {
    await match(tab, { Object: object, Graph: 'default' });
    await expect
      .poll(() => tab.locator('tbody td').allTextContents())
      .toEqual(['ex:a', '<javascript:alert(1)>', object, 'default']);
    expect(await tab.locator('td *').count()).toBe(0);
  }

  tab.once('dialog', (dialog) => dialog.accept());
  await press(tab, 'Remove everything');
  await textOf(tab, '#summary').toBe('The store is empty');
});

test('a broken file and a mistyped term are explained', async () => {
  const tab = await openDemo();
  await loadFile(tab, 'broken.ttl', '<http://e/s> <http://e/p> 1 .\n<http://e/s> ] .');
  await textOf(tab, '#load-status').toMatch(/line 2/i);

  await match(tab, { Predicate: 'nope:label' });
  await textOf(tab, '#match-status').toContain('The prefix nope: is unknown');
  expect(await tab.getByLabel('Predicate', { exact: true }).getAttribute('aria-invalid')).toBe('true');
});

test('a query shows its rows as text, its plan and the place of its error, and can be cancelled', async () => {
  const tab = await openDemo();
  const markup = '"<img src=x onerror=alert(1)>"';
  const numbers = Array.from({ length: 2000 }, (_, at) => at).join(', ');
  await loadFile(tab, 'notes.ttl', `PREFIX : <http://example.org/> :a :note ${markup}; :rank ${numbers} .`);
  await textOf(tab, '#load-status').toMatch(/^Added 2,001 quads/);
  const editor = tab.getByRole('textbox', { name: 'Query' });
  const cellsOf = (selector) => tab.locator(`#solutions ${selector}`).allTextContents();
  const run = (query) => editor.fill(query).then(() => editor.press('Control+Enter'));

  await run('SELECT ?s ?none ?note { ?s ex:note ?note }');
  await textOf(tab, '#query-status').toMatch(/^1 row in [\d.]+ m?s\.$/);
  expect(await cellsOf('th')).toEqual(['?s', '?none', '?note']);
  expect(await cellsOf('td')).toEqual(['ex:a', '', markup]);
  expect(await cellsOf('td *')).toEqual([]);

  await press(tab, 'Show the plan');
  await textOf(tab, '#query-status').toMatch(/^The plan ran in /);
  expect(await cellsOf('td:nth-child(3)')).toContainEqual(expect.stringMatching(/^[SPOG]{4}$/));

  await run('SELECT * {\n  ?s ?p ?o ?extra }');
  await textOf(tab, '#query-status').toMatch(/line 2, column 12/i);
  expect(await editor.evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd))).toBe(
    '?extra',
  );

  await run('SELECT * { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }');
  await press(tab, 'Cancel');
  await textOf(tab, '#query-status').toBe('Cancelled.');
  await run('ASK { ex:a ex:rank 7 }');
  await textOf(tab, '#query-status').toMatch(/^The answer is true/);
});
