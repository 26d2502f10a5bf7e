import { expect, test } from 'vitest';
import { readCorpus } from '../../../scripts/corpus.js';
import { eventually, focusOn, textOf, textsOf } from './user.js';

export function corpus(demo) {
  test('can fill an emptied store: with progress, cancelled once, and there after a reload', async () => {
    const { user, server } = demo;
    await user.open('#/storage');
    await user.button('Remove everything').click();
    await user.button('Remove').click();
    await textOf(user.summary).toBe('0 quads');
    await user.open('#/browse');
    await user.tab.reload();
    await textOf(user.main).toContain('The store is empty.');

    // A download that stops halfway keeps the load going until Cancel is pressed.
    void server.stall('/corpus.nq', readCorpus().subarray(0, 2_000_000));
    const load = user.button('Load 84 vocabularies (35 MB)');
    const activity = user.tab.getByRole('group', { name: 'Loading the vocabularies' });
    await load.press('Enter');
    await textOf(activity).toMatch(/[1-9][\d,]* quads read/);
    const progress = activity.getByRole('progressbar');
    await eventually(() => progress.evaluate((bar) => bar.position)).toBeGreaterThan(0);
    expect(await progress.evaluate((bar) => bar.position)).toBeLessThanOrEqual(0.5);
    await focusOn(user.button('Cancel')).toBe(true);
    await user.tab.keyboard.press('Enter');
    await textOf(user.notices).toBe('Cancelled. Nothing was added.');
    await focusOn(load).toBe(true);

    await load.click();
    await textOf(user.notices).toMatch(/^Added 195,350 quads from the vocabularies in /);
    await user.open('#/search?q=montagne');
    await user.tab.reload();
    await textOf(user.summary).toBe('195,350 quads');
    await textOf(user.results).toContain('dbo:Mountain');

    await user.open('#/query');
    await user.button('Long units').click();
    await textsOf(user.cells).toContain('unit:MI');
  });
}
