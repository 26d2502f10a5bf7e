import { randomUUID } from 'node:crypto';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { expect, inject, it, onTestFinished, vi } from 'vitest';
import { WebSocket } from 'ws';
import { fromRoot } from '../../scripts/root.js';
import { firstBlock } from '../docs/blocks.js';

async function importApp() {
  mkdirSync(fromRoot('.cache'), { recursive: true });
  const file = fromRoot(`.cache/solid-app-${randomUUID()}.ts`);
  writeFileSync(file, firstBlock('docs/sync.md', 'ts'));
  onTestFinished(() => rmSync(file));
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  return import(file).finally(() => log.mockRestore());
}

it.each(['solidUrl', 'nodeSolidUrl'])(
  "the manual's Solid app works on two devices, with %s",
  async (server) => {
    vi.stubGlobal('WebSocket', WebSocket);
    const { openNotes } = await importApp();
    const url = `${inject(server)}${randomUUID()}/`;
    const devices = [await openNotes(randomUUID(), url, fetch), await openNotes(randomUUID(), url, fetch)];
    const [a, b] = devices;
    const shown = [];
    for (const [at, { all, pod }] of devices.entries()) {
      onTestFinished(
        all.subscribe(
          (notes) =>
            (shown[at] = notes.map(({ title, items }) =>
              [title, ...items.map(({ text, done }) => text + (done ? '!' : ''))].join(' '),
            )),
        ),
      );
      onTestFinished(() => pod.stop());
    }
    const expectShown = (...notes) => expect.poll(() => shown).toEqual([notes, notes]);
    const start = ({ pod }) => pod.start({ intervalMs: Infinity, delayMs: 10 });
    const item = (text, done = false) => ({ text, done });

    // Both start on a container that does not exist yet.
    for (const device of devices) start(device);
    await expect.poll(() => b.pod.status.syncedAt).toBeDefined();
    const id = await a.add('Groceries');
    await a.edit(id, { items: [item('milk')] });
    await expectShown('Groceries milk');

    for (const { pod } of devices) pod.stop();
    // A round that has begun would send the next edit at once. A pull waits for it to end.
    for (const { pod } of devices) await pod.pull();
    await a.edit(id, { items: [item('milk'), item('eggs')] });
    await b.edit(id, { items: [item('milk', true), item('tea')] });
    for (const device of devices) {
      await device.pod.sync();
      start(device);
    }
    await expectShown('Groceries milk! eggs tea');

    await b.remove(id);
    await expectShown();
    expect([...(await a.pod.conflicts()), ...(await b.pod.conflicts())]).toEqual([]);
  },
);
