import { expect, onTestFinished, test } from 'vitest';
import { textOf } from './user.js';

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
