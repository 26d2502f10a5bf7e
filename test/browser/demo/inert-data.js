import { expect, test } from 'vitest';
import { textOf, textsOf } from './user.js';

const MARKUP = '<img src=x onerror=alert(1)><script>alert(2)</script> mischief';
const SCRIPT = 'javascript:alert(3)';

export function inertData(demo) {
  test('markup and javascript: IRIs stay text in every view', async () => {
    const { user } = demo;
    const expectInert = async () =>
      expect(await user.main.locator('img, script, [href^="javascript:" i]').count()).toBe(0);
    await user.load(
      'markup.ttl',
      `ex:markup rdfs:label "${MARKUP}" ; rdfs:comment "${MARKUP}" ; <${SCRIPT}> <${SCRIPT}> .`,
    );

    await user.open('#/search?q=mischief');
    await textOf(user.results.locator('strong')).toBe(MARKUP);
    await expectInert();

    for (const hash of ['#/pattern?subject=ex:markup', '#/query?q=DESCRIBE ex:markup']) {
      await user.open(hash);
      await textsOf(user.cells).toEqual(expect.arrayContaining([MARKUP, `<${SCRIPT}>`]));
      await expectInert();
    }

    await user.open('#/resource?id=ex:markup');
    await textOf(user.heading).toBe(MARKUP);
    const values = user.panel('Properties').getByRole('definition');
    await textsOf(values).toEqual([MARKUP, MARKUP, SCRIPT]);
    await expectInert();

    await user.link(SCRIPT, values).click();
    await textOf(user.heading).toBe(SCRIPT);
    await textOf(user.panel('Linked from')).toContain(MARKUP);
    await expectInert();

    await user.writeNote(MARKUP, MARKUP);
    await user.addChip('Tags', MARKUP);
    await textsOf(user.chips('Tags')).toEqual([MARKUP]);
    await expectInert();
    await user.open('#/search?q=mischief');
    await textsOf(user.results.locator('strong')).toEqual([MARKUP, MARKUP]);
    await expectInert();
  });
}
