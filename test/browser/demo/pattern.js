import { expect, test } from 'vitest';
import { textOf, textsOf } from './user.js';

export function pattern(demo) {
  test('shows the matches and the index that was chosen for them', async () => {
    const { user } = demo;
    const index = user.field('Index chosen');
    await user.open('#/pattern');
    await user.field('Subject').fill('schema:Volcano');
    await user.button('Match').click();
    await textOf(user.status).toMatch(/^4 quads in [\d.]+ m?s\.$/);
    await textOf(index).toBe('SPOG index, sorted by subject, predicate, object, graph: 1 seek.');
    expect(user.tab.url()).toMatch(/#\/pattern\?subject=schema:Volcano$/);

    await user.link('Called “Event”').click();
    await textOf(index).toMatch(/^OSPG index/);
    await textsOf(user.cells).toEqual(['schema:Event', 'rdfs:label', 'Event', '<http://schema.org/>']);
    await user.link('Every class').click();
    await textOf(index).toMatch(/^POSG index/);
    await user.link('One graph').click();
    await textOf(index).toMatch(/^G[SPO]{3} index/);
    await textOf(user.status).toMatch(/^16,204 quads/);
  });

  test('marks and explains a mistyped term', async () => {
    const { user } = demo;
    await user.open('#/pattern?subject=schema:Volcano');
    await user.field('Predicate').fill('nope:label');
    await user.field('Predicate').press('Enter');
    await textOf(user.status).toContain('The prefix nope: is unknown');
    expect(await user.field('Predicate').getAttribute('aria-invalid')).toBe('true');
  });
}
