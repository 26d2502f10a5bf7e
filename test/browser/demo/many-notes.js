import { expect, test } from 'vitest';
import { textOf, textsOf, valueOf } from './user.js';

export function manyNotes(demo) {
  test('20,000 are generated offline, scrolled through with few elements, searched and removed', async () => {
    const { user } = demo;
    await user.tab.waitForFunction(() => navigator.serviceWorker.controller);
    await user.open('#/');
    await demo.setOffline(true);
    await textOf(user.noteCount).toMatch(/^\d+$/);
    const own = Number(await user.noteCount.textContent());
    await user.button('Generate 20,000 notes').click();
    await textOf(user.noteCount).toBe((own + 20_000).toLocaleString('en'));

    const row = (number) => user.noteList.locator(`[aria-posinset="${own + number}"]`);
    const scrollTo = (fraction) =>
      user.noteList.evaluate(
        (list, fraction) => (list.parentElement.scrollTop = fraction * list.offsetHeight),
        fraction,
      );
    await scrollTo(1);
    await textOf(row(20_000).locator('strong')).toMatch(/ 20000$/);
    await scrollTo(0.5);
    await textOf(row(10_000).locator('strong')).toMatch(/ 10000$/);
    expect(await user.noteTitles.count()).toBeLessThan(100);

    // The list keeps its place when a note opens, and follows the edit that moves the note away.
    const title = await row(10_000).locator('strong').textContent();
    await row(10_000).click();
    await valueOf(user.title).toBe(title);
    expect(await row(10_000).getByRole('link').getAttribute('aria-current')).toBe('true');
    await user.title.fill('Needle');
    await textOf(row(10_000).locator('strong')).toMatch(/ 9999$/);
    await scrollTo(0);
    await textOf(user.noteTitles.first()).toBe('Needle');

    await user.searchBox.fill('17345');
    await textsOf(user.results.locator('strong')).toEqual([expect.stringMatching(/ 17345$/)]);

    await user.open('#/');
    await user.button('Remove the generated notes').click();
    await user.button('Remove').click();
    await textOf(user.noteCount).toBe(String(own));
  });
}
