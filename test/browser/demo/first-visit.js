import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { restoreDatabases } from '../../releases/0.1.0/support/databases.ts';
import { textOf, textsOf, valueOf } from './user.js';

/** The IndexedDB of the first release's demo, with two entries and a file, and with schema.org removed to keep it small. */
const RELEASED_DEMO = JSON.parse(gunzipSync(readFileSync(new URL('released-demo.json.gz', import.meta.url))));

export function firstVisit(demo) {
  test('installs a prebuilt store, once, and opens on its latest note', async () => {
    const { user, server } = demo;
    await valueOf(user.title).toBe('Welcome');
    await textOf(user.summary).toBe('16,284 quads');
    await user.tab.reload();
    await textsOf(user.noteTitles).toEqual(expect.arrayContaining(['Welcome', 'Lentil soup']));
    expect(server.requests.filter((path) => /\.(sixfold|nq)/.test(path))).toEqual(['/first.sixfold']);
  });

  test('has schema.org one step away, whose main classes lead to their pages', async () => {
    const { user } = demo;
    await user.link('Browse', user.tab).click();
    await user
      .panel('Main classes')
      .getByRole('link', { name: /^CreativeWork/ })
      .click();
    await textOf(user.heading).toBe('CreativeWork');
  });

  test('leaves no store behind if the download fails, so that a reload installs it', async () => {
    const visitor = await demo.openOtherDevice();
    await visitor.tab.route('**/first.sixfold', (route) => route.abort(), { times: 1 });
    await visitor.tab.goto(demo.server.url);
    await textOf(visitor.main).toContain('The first visit needs a connection');
    await visitor.button('Reload').click();
    await valueOf(visitor.title).toBe('Welcome');
  });

  test('keeps what the released demo saved, and makes notes of its entries', async () => {
    const visitor = await demo.openOtherDevice();
    await visitor.tab.evaluate(restoreDatabases, RELEASED_DEMO);
    await visitor.tab.goto(demo.server.url);
    await textsOf(visitor.noteTitles).toHaveLength(2);
    await visitor.noteList.getByText('Ada Lovelace').click();
    await valueOf(visitor.text).toBe('Wrote the first published program.');
    await textsOf(visitor.chips('Type')).toEqual(['Person']);

    await visitor.link('Analytical Engine').click();
    await textOf(visitor.field('Versions of the text')).toMatch(/punched cards.*never built/);
    await visitor.button('Join them').click();
    await valueOf(visitor.text).toBe('It read punched cards.\n\nIt was never built.');

    await visitor.link('Ada Lovelace').click();
    await valueOf(visitor.title).toBe('Ada Lovelace');
    await visitor.link('Statements').click();
    await textOf(visitor.panel('Properties')).toContain('London');
    await visitor.searchBox.fill('maidenhair');
    await textOf(visitor.results).toMatch(/^Maidenhair fern/);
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
