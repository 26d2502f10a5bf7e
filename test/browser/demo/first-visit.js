import { expect, test } from 'vitest';
import { textOf } from './user.js';

export function firstVisit(demo) {
  test('opens on schema.org, whose main classes lead to their pages', async () => {
    const { user } = demo;
    await textOf(user.summary).toBe('16,204 quads');
    await user
      .panel('Main classes')
      .getByRole('link', { name: /^CreativeWork/ })
      .click();
    await textOf(user.heading).toBe('CreativeWork');
  });

  test('offers an app that the browser can install, with icons of the sizes that it names', async () => {
    const { tab } = demo.user;
    const devTools = await tab.context().newCDPSession(tab);
    expect(await devTools.send('Page.getInstallabilityErrors')).toEqual({ installabilityErrors: [] });
    const { display, icons } = JSON.parse((await devTools.send('Page.getAppManifest')).data);
    await devTools.detach();

    expect(display).toBe('standalone');
    expect(icons.map(({ sizes }) => sizes)).toEqual(expect.arrayContaining(['192x192', '512x512']));
    for (const { src, sizes } of icons) {
      const actual = await tab.evaluate(async (src) => {
        const { width, height } = await createImageBitmap(await (await fetch(src)).blob());
        return `${width}x${height}`;
      }, src);
      expect(actual).toBe(sizes);
    }
  });

  test('explains a URL that leads nowhere', async () => {
    const { user } = demo;
    await user.open('#/nowhere');
    await textOf(user.heading).toBe('No such page');
    await user.open('#/resource?id=nope:a');
    await textOf(user.main).toContain('The prefix nope: is unknown');
  });
}
