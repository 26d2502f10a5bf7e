import { expect, onTestFinished, test } from 'vitest';
import { DESKTOP, eventually, focusOn, PHONE, textOf, valueOf } from './user.js';

const MAX_TAB_STOPS = 40;

/** Presses Tab until `target` has the focus. */
async function tabTo({ tab }, target, key = 'Tab') {
  await target.waitFor();
  for (let stop = 0; stop < MAX_TAB_STOPS; stop++) {
    await tab.keyboard.press(key);
    if (await target.evaluate((element) => element === document.activeElement)) return;
  }
  throw new Error(`${key} does not reach ${target}.`);
}

const shadeOf = ({ tab }) =>
  eventually(async () => {
    const colour = await tab.evaluate(() => getComputedStyle(document.body).backgroundColor);
    return Number(colour.match(/\d+/)[0]) < 128 ? 'dark' : 'light';
  });

export function accessibility(demo) {
  test('the keyboard alone searches, opens a result and edits it', async () => {
    const { user } = demo;
    const { keyboard } = user.tab;
    await user.load('keys.ttl', 'ex:keys rdfs:label "Qwertyuiop" .');
    await keyboard.press('/');
    await keyboard.type('qwerty');
    await textOf(user.results).toMatch(/^Qwertyuiop/);
    await keyboard.press('ArrowDown');
    await keyboard.press('Enter');

    const edit = user.button('Edit label: Qwertyuiop');
    await tabTo(user, edit);
    await keyboard.press('Enter');
    await keyboard.type(' by mistake');
    await keyboard.press('Escape');
    await focusOn(edit).toBe(true);
    await keyboard.press('Enter');
    await keyboard.type(' a/b');
    await keyboard.press('Enter');
    await textOf(user.heading).toBe('Qwertyuiop a/b');
    await focusOn(user.button('Edit label: Qwertyuiop a/b')).toBe(true);
  });

  test('the keyboard alone reaches the editor, leaves it, and follows a link in the table', async () => {
    const { user } = demo;
    const { keyboard } = user.tab;
    await user.open('#/browse');
    await tabTo(user, user.link('SPARQL', user.tab), 'Shift+Tab');
    await keyboard.press('Enter');
    await tabTo(user, user.editor);
    await keyboard.press('Control+a');
    await keyboard.insertText(
      'SELECT ?name ?kind { ?kind rdfs:subClassOf schema:Landform; rdfs:label ?name } ORDER BY ?name',
    );
    await keyboard.press('Control+Enter');
    await textOf(user.status).toMatch(/^4 rows/);
    await tabTo(user, user.grid);
    for (const key of ['ArrowDown', 'ArrowDown', 'ArrowRight', 'Enter']) await keyboard.press(key);
    await textOf(user.heading).toBe('Continent');
  });

  test('every view fits a phone, with the navigation in reach', async () => {
    const { user } = demo;
    await user.tab.setViewportSize(PHONE);
    onTestFinished(() => user.tab.setViewportSize(DESKTOP));
    for (const [hash, content] of [
      ['#/', user.noteTitles.first()],
      ['#/?note=urn:note:reading', user.tab.getByRole('img', { name: /^Picture of Reading list/ })],
      ['#/browse', user.panel('Main classes')],
      ['#/search?q=medical', user.results.first()],
      ['#/resource?id=schema:Event', user.tab.getByRole('img', { name: /^Picture of Event/ })],
      ['#/query?q=DESCRIBE schema:Event', user.grid],
      ['#/pattern?subject=schema:Event', user.grid],
      ['#/data', user.link('http://schema.org/')],
      ['#/sync', user.button('Attach the sample')],
      ['#/storage', user.field('Quads')],
    ]) {
      await user.open(hash);
      await content.waitFor();
      expect(await user.tab.evaluate(() => document.documentElement.scrollWidth), hash).toBeLessThanOrEqual(
        PHONE.width,
      );
    }
    const navigation = user.tab.getByRole('navigation');
    const { y, height } = await navigation.boundingBox();
    expect(y + height).toBeLessThanOrEqual(PHONE.height);
    await user.link('Data', navigation).click();
    await textOf(user.heading).toBe('Data');
  });

  test('on a phone, the list and a note take turns', async () => {
    const { user } = demo;
    await user.tab.setViewportSize(PHONE);
    onTestFinished(() => user.tab.setViewportSize(DESKTOP));
    await user.open('#/');
    await user.noteList.getByText('Lentil soup').click();
    await valueOf(user.title).toBe('Lentil soup');
    expect(await user.button('New note').isVisible()).toBe(false);
    await user.link('Notes').click();
    await user.button('New note').waitFor();
    expect(await user.title.count()).toBe(0);
  });

  test('the theme follows the system until it is switched, and the choice outlasts a reload', async () => {
    const { user } = demo;
    const toggle = user.button('Switch between light and dark');
    onTestFinished(() => user.tab.emulateMedia({ colorScheme: 'light' }));
    await user.open('#/data');
    await shadeOf(user).toBe('light');
    await user.tab.emulateMedia({ colorScheme: 'dark' });
    await shadeOf(user).toBe('dark');

    await toggle.click();
    await user.tab.reload();
    await shadeOf(user).toBe('light');
    await toggle.click();
    await shadeOf(user).toBe('dark');
  });
}
