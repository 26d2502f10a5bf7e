import { expect, onTestFinished, test } from 'vitest';
import { openStore } from '../../../dist/node.js';
import { textOf, valueOf } from './user.js';

export function storage(demo) {
  test('shows the quads and the space, compacts and verifies', async () => {
    const { user } = demo;
    await user.open('#/storage');
    await textOf(user.field('Quads')).toBe(`Quads${(await user.quadCount()).toLocaleString('en')}`);
    await textOf(user.field('Size')).toMatch(/^Size[\d.]+ MB$/);
    await textOf(user.panel('Space')).toMatch(/This site uses [\d.]+ MB of the [\d.]+ [MG]B/);

    const outcome = user.panel('Maintenance').getByRole('status');
    await user.button('Compact').click();
    await textOf(outcome).toMatch(/^Compacted from [\d.]+ MB to [\d.]+ MB in /);
    await user.button('Verify').click();
    await textOf(outcome).toBe('Every page and index is sound.');
  });

  test('a backup brings back the notes as they were, in every tab', async () => {
    const { user } = demo;
    const note = await user.writeNote('Backed up', 'Before');
    await user.open('#/storage');
    const { name, bytes } = await user.download('Save a backup');
    expect(name).toMatch(/^knowledge-base-\d{4}-\d\d-\d\d\.sixfold$/);
    const watcher = await demo.openSecondTab(note);
    await valueOf(watcher.text).toBe('Before');
    await watcher.text.fill('After');
    await textOf(watcher.noteList).toContain('Backed upAfter');

    await user.restore(name, bytes);
    await textOf(user.notices).toBe(`Restored ${name}.`);
    await valueOf(watcher.text).toBe('Before');
    await user.searchBox.fill('backed bef');
    await textOf(user.results).toMatch(/^Backed up/);
  });

  test('a damaged backup, and one of a newer app, change nothing', async () => {
    const { user } = demo;
    const quads = await user.quadCount();
    const newer = await openStore('newer', { migrations: Array(9).fill(() => {}) });
    const bytes = Buffer.from(await new Response(newer.backup()).arrayBuffer());
    await newer.close();
    for (const [content, cause] of [
      [bytes.subarray(0, -5), /cut off|damaged/],
      [bytes, /migrations/],
    ]) {
      await user.restore('other.sixfold', content);
      await textOf(user.notices).toMatch(cause);
      await user.dismissError(/^Nothing was changed/);
    }
    await user.tab.reload();
    expect(await user.quadCount()).toBe(quads);
  });

  test('asks for persistence, and tells what the browser answered', async () => {
    const { user, server } = demo;
    const persistence = user.panel('Space').getByRole('status');
    await user.open('#/storage');
    await textOf(persistence).toMatch(/^Not persistent/);
    await user.button('Ask to keep it').click();
    await textOf(persistence).toMatch(/^The browser declined/);

    const devTools = await user.tab.context().newCDPSession(user.tab);
    onTestFinished(() => devTools.detach());
    await devTools.send('Browser.grantPermissions', {
      origin: new URL(server.url).origin,
      permissions: ['durableStorage'],
    });
    await user.button('Ask to keep it').click();
    await textOf(persistence).toMatch(/^Persistent/);
    expect(await user.button('Ask to keep it').isVisible()).toBe(false);
  });
}
