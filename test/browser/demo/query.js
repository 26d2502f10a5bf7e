import { expect, test } from 'vitest';
import { textOf, textsOf } from './user.js';

const TIME = String.raw`in [\d.]+ m?s\.$`;

export function query(demo) {
  test('runs its examples, and tells the time that they took', async () => {
    const { user } = demo;
    await user.open('#/query');
    for (const [example, answer, cell] of [
      ['Every kind of event', '33 rows', 'schema:Festival'],
      ['Properties of a person', '81 rows', 'schema:address'],
      ['Largest graphs', String.raw`\d+ rows?`, '16204 xsd:integer'],
      ['Describe a class', '4 triples', 'schema:HowTo'],
    ]) {
      await user.button(example).click();
      await textOf(user.status).toMatch(new RegExp(`^${answer} ${TIME}`));
      await textsOf(user.cells).toContain(cell);
    }
  });

  test('sees what schema.org entails while its switch for inference is on, over a reload too', async () => {
    const { user } = demo;
    const inference = user.tab.getByRole('switch', { name: 'Inference' });
    await user.open('#/query');
    await user.button('Notes on creative works').click();
    await textOf(user.status).toMatch(/^0 rows/);
    await inference.check();
    await textsOf(user.cells).toEqual(expect.arrayContaining(['Frankenstein', 'Lentil soup']));
    await user.tab.reload();
    await textsOf(user.cells).toContain('Frankenstein');
    expect((await user.download('Download')).content).toContain('Frankenstein');
    await inference.uncheck();
    await textOf(user.status).toMatch(/^0 rows/);
  });

  test('underlines an error at its position, until the query is fixed', async () => {
    const { user } = demo;
    const underlined = user.tab.locator('.cm-lintRange-error');
    await user.open('#/query');
    await user.run('ASK {\n  ?s ?p ?o ?extra }');
    await textOf(user.status).toMatch(/^Line 2, column 12: /);
    await textsOf(underlined).toEqual(['?extra']);

    // The cursor is at the error.
    for (let left = '?extra'.length; left > 0; left--) await user.tab.keyboard.press('Delete');
    await user.button('Run').click();
    await textOf(user.status).toMatch(new RegExp(`^The answer is true ${TIME}`));
    await textsOf(underlined).toEqual([]);
  });

  test('completes names from the store, and keeps an unfinished query over a reload', async () => {
    const { user } = demo;
    await user.open('#/query?q=ASK{}');
    await user.editor.fill('DESCRIBE ');
    await user.editor.pressSequentially('schema:Volc');
    await user.tab.getByRole('option', { name: 'schema:Volcano' }).click();
    await user.tab.reload();
    await textOf(user.editor).toBe('DESCRIBE schema:Volcano');
  });

  test('holds 100,000 rows in a table with a screenful of elements, and downloads them all', async () => {
    const { user } = demo;
    const rowAt = (index) => user.grid.locator(`[aria-rowindex="${index}"]`);
    await user.open('#/query');
    await user.button('100,000 rows').click();
    await textOf(user.status).toMatch(new RegExp(`^100,000 rows ${TIME}`));
    expect(await user.grid.getAttribute('aria-rowcount')).toBe('100001');

    await user.grid.hover();
    await user.tab.mouse.wheel(0, 50_000 * (await rowAt(2).boundingBox()).height);
    await rowAt(50_002).waitFor();
    expect(await user.grid.getByRole('row').count()).toBeLessThan(60);

    await user.grid.press('End');
    const lastRow = await rowAt(100_001).getByRole('gridcell').allTextContents();
    const { name, content } = await user.download('Download');
    const lines = content.trimEnd().split('\r\n');
    expect([name, lines[0], lines.length]).toEqual(['results.csv', 'class,property', 100_001]);
    expect(lines.at(-1)).toBe(lastRow.join(',').replaceAll('schema:', 'http://schema.org/'));
  });

  test('downloads solutions and triples in the format that is chosen', async () => {
    const { user } = demo;
    await user.open('#/query?q=SELECT ?name { schema:Volcano rdfs:label ?name }');
    await user.field('Format of the download').selectOption('JSON');
    expect(JSON.parse((await user.download('Download')).content).results.bindings).toEqual([
      { name: { type: 'literal', value: 'Volcano' } },
    ]);

    await user.run('CONSTRUCT WHERE { schema:Volcano rdfs:label ?name }');
    await user.field('Format of the download').selectOption('N-Triples');
    expect(await user.download('Download')).toMatchObject({
      name: 'results.nt',
      content: '<http://schema.org/Volcano> <http://www.w3.org/2000/01/rdf-schema#label> "Volcano" .\n',
    });
  });

  test('shows the plan, with the index and the rows of each step', async () => {
    const { user } = demo;
    await user.open('#/query?q=SELECT * { ?kind rdfs:subClassOf schema:Landform }');
    await user.button('Show the plan').click();
    await textOf(user.status).toMatch(new RegExp(`^The plan ran ${TIME}`));
    await textsOf(user.panel('Plan').getByRole('row').last().getByRole('cell')).toEqual([
      'scan',
      '?kind rdfs:subClassOf schema:Landform',
      'POSG',
      '4',
      '4',
    ]);
  });

  test('cancels a query that would never end, and then answers another', async () => {
    const { user } = demo;
    await user.open('#/query');
    await user.button('Too much work').click();
    await textOf(user.status).toBe('Running…');
    await user.button('Cancel').click();
    await textOf(user.status).toBe('Cancelled.');
    await user.run('ASK { schema:Volcano a schema:Person }');
    await textOf(user.status).toMatch(/^The answer is false/);
  });

  test('makes an update only when Run is pressed, and the results in another tab follow', async () => {
    const { user } = demo;
    const watcher = await demo.openSecondTab('#/query?q=SELECT ?name { ex:ada schema:name ?name }');
    await textOf(watcher.status).toMatch(/^0 rows/);
    await user.tab.bringToFront();

    await user.open('#/query?q=INSERT DATA { ex:ada schema:name "From a link" }');
    await textOf(user.status).toBe('Press Run when you are ready.');
    await user.button('An update').click();
    await textOf(user.status).toMatch(/^This one changes the store/);
    await user.button('Run').click();
    await textOf(watcher.status).toBe('1 row, updated live.');
    await watcher.tab.bringToFront();
    await textsOf(watcher.cells).toEqual(['Ada Lovelace']);
  });
}
