import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { compact } from '../../src/storage/transaction/compact.js';
import { deleteDatabase } from '../../src/storage/idb/delete.js';
import { HEAD_KEY, sealHead } from '../../src/storage/records/head.js';
import { revisionOf } from '../../src/storage/wal/state.js';
import { Task } from '../../src/tasks/task.js';
import {
  add,
  addTo,
  checkpoint,
  contents,
  flipBit,
  freshName,
  keysIn,
  latest,
  lines,
  linesOfState,
  open,
  pausedWrite,
  problemsOf,
  quadsOf,
  raw,
  remove,
  removeFrom,
  write,
} from './rig.js';

describe('the log', () => {
  it('takes a small commit as one record', async () => {
    const storage = await open();
    await add(storage, quadsOf(0, 2));
    expect(storage.database.io.recordsWritten).toBe(1);
    expect(await keysIn(storage, 'log')).toEqual([1]);
    expect(await keysIn(storage, 'pages')).toEqual([]);
  });

  it('takes nothing from a write that changes nothing', async () => {
    const storage = await open();
    await add(storage, quadsOf(0, 2));
    await add(storage, quadsOf(0, 2));
    await remove(storage, quadsOf(5, 6));
    expect(await keysIn(storage, 'log')).toEqual([1]);
  });

  it('is replayed over the checkpoint on opening, with no page read', async () => {
    const name = freshName();
    const first = await open(name);
    await add(first, quadsOf(0, 50));
    await remove(first, quadsOf(0, 4));
    await add(first, quadsOf(2, 3));
    await first.close();

    const second = await open(name);
    expect(second.database.io.pagesRead).toBe(0);
    expect((await latest(second)).logRecords).toBe(2);
    expect(await contents(second)).toEqual(lines([...quadsOf(2, 3), ...quadsOf(4, 50)]));
  });

  it('is checkpointed at its limit, which is no new revision', async () => {
    const storage = await open(freshName(), { logRecords: 3 });
    for (let n = 0; n < 3; n++) await add(storage, quadsOf(n, n + 1));
    await storage.queue.drained();
    const state = await latest(storage);
    expect([state.logRecords, revisionOf(state)]).toEqual([0, 3]);
    expect(await contents(storage)).toEqual(lines(quadsOf(0, 3)));
    await expect.poll(() => keysIn(storage, 'log')).toEqual([]);
  });
});

describe('a write', () => {
  it('leaves neither data nor pages when it fails', async () => {
    const storage = await open();
    const failure = new Error('from the app');
    const failing = write(storage, async (draft) => {
      await addTo(draft, quadsOf(0, 600));
      expect(await keysIn(storage, 'pages')).not.toEqual([]);
      throw failure;
    });
    await expect(failing).rejects.toBe(failure);
    expect(await contents(storage)).toEqual([]);
    expect(await keysIn(storage, 'pages')).toEqual([]);
  });

  it.each([2, 80])('of %i quads goes on after undoing a large step', async (size) => {
    const storage = await open(freshName(), { logWeight: 300 });
    await write(storage, async (draft) => {
      await addTo(draft, quadsOf(0, size));
      const step = draft.step(draft.task, async () => {
        await removeFrom(draft, quadsOf(0, 40));
        await addTo(draft, quadsOf(100, 200));
        throw new Error('undo');
      });
      await expect(step).rejects.toThrow('undo');
      await addTo(draft, quadsOf(size, size + 1));
    });
    expect(await contents(storage)).toEqual(lines(quadsOf(0, size + 1)));
    expect(await problemsOf(storage)).toEqual([]);
  });

  it('can read the tables from before a step while the step replaces them', async () => {
    const storage = await open(freshName(), { logWeight: 300, cacheBytes: 0 });
    await write(storage, async (draft) => {
      await addTo(draft, quadsOf(0, 60));
      const { tables } = draft;
      await draft.step(draft.task, () => removeFrom(draft, quadsOf(0, 55)));
      expect(await linesOfState({ tables })).toEqual(lines(quadsOf(0, 60)));
    });
    expect(await problemsOf(storage)).toEqual([]);
  });

  it('is not committed once cancelled', async () => {
    const storage = await open();
    const task = new Task();
    const cancelled = storage.write(task, true, async (draft) => {
      await addTo(draft, quadsOf(0, 1));
      task.cancel('stop');
    });
    await expect(cancelled).rejects.toBe('stop');
    expect(await contents(storage)).toEqual([]);
  });

  it('is rolled back when it waits for the app for too long while another waits for it', async () => {
    const storage = await open(freshName(), { stallMs: 100 });
    let inner;
    const outer = write(storage, async (draft) => {
      await addTo(draft, quadsOf(5, 6));
      storage.queue.setIdle(true);
      await draft.task.race((inner = add(storage, quadsOf(0, 1))));
    });
    await expect(outer).rejects.toMatchObject({ code: 'DEADLOCK' });
    await inner;
    expect(await contents(storage)).toEqual(lines(quadsOf(0, 1)));
  });
});

describe('two connections', () => {
  it('lose none of the writes that they make at once', async () => {
    const name = freshName();
    const both = [await open(name), await open(name)];
    const bounds = [0, 1, 2, 30, 31, 60, 61, 62, 63, 90];
    await Promise.all(bounds.slice(1).map((to, at) => add(both[at % 2], quadsOf(bounds[at], to))));
    for (const storage of both) expect(await contents(storage)).toEqual(lines(quadsOf(0, 90)));
    expect(await problemsOf(both[0])).toEqual([]);
  });

  it.each([
    [1, 1],
    [1, 60],
    [60, 1],
    [60, 60],
  ])('give CONFLICT to a stalled write of %i quads that one of %i overtook', async (stalledSize, size) => {
    const name = freshName();
    const stalled = await open(name, { stallMs: 0, logWeight: 300 });
    const other = await open(name);
    const { finish } = await pausedWrite(stalled, quadsOf(100, 100 + stalledSize));
    await add(other, quadsOf(0, size));
    await expect(finish()).rejects.toMatchObject({ code: 'CONFLICT' });
    expect(await contents(stalled)).toEqual(lines(quadsOf(0, size)));
    expect(await problemsOf(stalled)).toEqual([]);
  });

  it('see a checkpoint that was made while they were looking at the database', async () => {
    const name = freshName();
    const [reader, writer] = [await open(name), await open(name)];
    const read = reader.database.read.bind(reader.database);
    const spy = vi.spyOn(reader.database, 'read').mockImplementation(async (stores, work) => {
      const result = await read(stores, work);
      if (!stores.includes('log')) return result;
      spy.mockRestore();
      await add(writer, quadsOf(0, 40));
      return result;
    });
    reader.revisions.distrust();
    expect(revisionOf(await latest(reader))).toBe(0);
    expect(revisionOf(await latest(reader))).toBe(1);
  });
});

describe('the database', () => {
  it('is reopened when the browser closes the connection', async () => {
    const storage = await open();
    await add(storage, quadsOf(0, 1));
    await storage.database.read(['meta'], async (transaction) => transaction.db.close());
    await add(storage, quadsOf(1, 2));
    expect(await contents(storage)).toEqual(lines(quadsOf(0, 2)));
  });

  it('closes its connections when it is deleted', async () => {
    const name = freshName();
    const storage = await open(name);
    await deleteDatabase(name);
    await expect(add(storage, quadsOf(0, 1))).rejects.toMatchObject({ code: 'CLOSED' });
  });

  it('is refused when its format is newer', async () => {
    const name = freshName();
    const storage = await open(name);
    const { head } = await latest(storage);
    await raw(storage, 'meta', (meta) => meta.put(sealHead({ ...head, format: head.format + 1 }), HEAD_KEY));
    await expect(open(name)).rejects.toMatchObject({ code: 'FORMAT_VERSION' });
  });

  it.each([
    ['a damaged head', (storage) => flipBit(storage, 'meta', HEAD_KEY)],
    ['a damaged log record', (storage) => flipBit(storage, 'log', 2)],
    ['a gap in the log', (storage) => raw(storage, 'log', (log) => log.delete(2))],
    ['a damaged page', (storage, page) => flipBit(storage, 'pages', page)],
    ['a missing page', (storage, page) => raw(storage, 'pages', (pages) => pages.delete(page))],
  ])('gives CORRUPT for %s', async (_, damage) => {
    const name = freshName();
    const storage = await open(name);
    for (const quads of [quadsOf(0, 40), quadsOf(40, 41), quadsOf(41, 42)]) await add(storage, quads);
    await damage(storage, (await latest(storage)).head.roots.SPOG.page);
    await expect(open(name).then(contents)).rejects.toMatchObject({ code: 'CORRUPT' });
  });
});

it('agrees with a plain set through writes, snapshots, compactions and reopening', async () => {
  const operation = fc.record({
    kind: fc.constantFrom(
      'add',
      'add',
      'add',
      'remove',
      'remove',
      'checkpoint',
      'compact',
      'reopen',
      'snapshot',
    ),
    tab: fc.nat(1),
    from: fc.nat(40),
    size: fc.constantFrom(1, 3, 30),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(operation, { minLength: 14, maxLength: 14 }), async (operations) => {
      const name = freshName();
      const connect = (tab) => open(name, { cacheBytes: tab * 2 ** 20, logWeight: 1000, leafWeight: 160 });
      const tabs = [await connect(0), await connect(1)];
      const holder = await connect(1);
      const model = new Set();
      const snapshots = [];
      for (const { kind, tab, from, size } of operations) {
        const quads = quadsOf(from, from + size);
        if (kind === 'add') await add(tabs[tab], quads);
        if (kind === 'remove') await remove(tabs[tab], quads);
        if (kind === 'add' || kind === 'remove') {
          for (const line of lines(quads)) model[kind === 'add' ? 'add' : 'delete'](line);
        }
        if (kind === 'checkpoint') await checkpoint(tabs[tab]);
        if (kind === 'compact') await write(tabs[tab], compact);
        if (kind === 'reopen') tabs[tab] = await tabs[tab].close().then(() => connect(tab));
        if (kind === 'snapshot') snapshots.push([await holder.revisions.retainLatest(), [...model].sort()]);
        expect(await contents(tabs[1 - tab])).toEqual([...model].sort());
      }
      for (const [{ state }, expected] of snapshots) expect(await linesOfState(state)).toEqual(expected);
      expect(await problemsOf(tabs[1])).toEqual([]);
      for (const storage of [...tabs, holder]) await storage.close();

      const last = await connect(1);
      expect(await keysIn(last, 'pages')).toHaveLength((await latest(last)).head.usage.pages);
    }),
    { seed: 10, numRuns: 8 },
  );
});
