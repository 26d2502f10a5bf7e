import { expect, test } from 'vitest';
import { textOf, textsOf, valueOf } from './user.js';

export function search(demo) {
  test('follows the keys as they are typed, and Back returns to it from a result', async () => {
    const { user } = demo;
    await user.open('#/');
    await user.searchBox.pressSequentially('volc');
    await textOf(user.results.first()).toMatch(/^Volcano schema:Volcano/);
    await textsOf(user.results.first().locator('strong mark')).toEqual(['Volc']);

    await user.searchBox.pressSequentially('anoq');
    await textOf(user.status).toBe('Nothing has the words “volcanoq”.');
    await user.searchBox.press('Backspace');
    await textOf(user.status).toMatch(/^\d+ results? in [\d.]+ m?s\.$/);

    await user.results.first().click();
    await textOf(user.heading).toBe('Volcano');
    await user.tab.goBack();
    await textOf(user.results.first()).toMatch(/^Volcano/);
    expect(await user.searchBox.inputValue()).toBe('volcano');
  });

  test('finds a note first and once, by words from its title, tags and checklist', async () => {
    const { user } = demo;
    await user.open('#/search?q=soup');
    await textOf(user.results.first()).toMatch(/^Lentil soup note/);
    await user.searchBox.fill('lentil kitchen cum');
    await textsOf(user.results.locator('mark')).toEqual(['Lentil', 'lentil', 'Cum', 'kitchen']);
    await user.searchBox.fill('cumin');
    await textsOf(user.results.locator('strong')).toEqual(['Lentil soup']);
    await user.searchBox.press('Enter');
    await valueOf(user.title).toBe('Lentil soup');
  });

  test('finds words in descriptions, and a resource by its IRI', async () => {
    const { user } = demo;
    await user.open('#/search?q=fuji');
    await textOf(user.results).toMatch(/^Volcano/);
    await user.searchBox.fill('https://example.org/unheard-of');
    await user.searchBox.press('Enter');
    await textOf(user.heading).toBe('unheard-of');
    await textOf(user.panel('Properties')).toContain('Nothing is said about this yet.');
  });
}
