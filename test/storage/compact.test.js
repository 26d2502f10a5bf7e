import { expect, it } from 'vitest';
import { revisionOf } from '../../src/storage/wal/state.js';
import { compact } from '../../src/storage/transaction/compact.js';
import { Task } from '../../src/tasks/task.js';
import {
  add,
  contents,
  freshName,
  keysIn,
  latest,
  lines,
  linesOfState,
  open,
  problemsOf,
  quadsOf,
  raw,
  remove,
} from './rig.js';

async function storedText(storage) {
  const records = [];
  for (const store of ['pages', 'log']) records.push(...(await raw(storage, store, (all) => all.getAll())));
  return Buffer.concat(records).toString('latin1');
}

it('keeps the quads and the revision, and gives the terms consecutive ids', async () => {
  const storage = await open();
  await add(storage, quadsOf(0, 90));
  await remove(storage, quadsOf(10, 70));
  await storage.rewrite(new Task(), compact);
  const state = await latest(storage);
  expect(await contents(storage)).toEqual(lines([...quadsOf(0, 10), ...quadsOf(70, 90)]));
  expect(revisionOf(state)).toBe(2);
  expect(state.nextSerials).toEqual([1 + 7 + 3 + 1, 0, 30, 0]);
  expect(await keysIn(storage, 'pages')).toHaveLength(state.head.usage.pages);
  expect(await problemsOf(storage)).toEqual([]);
});

it('leaves no record with the text of a removed literal, although another tab is open', async () => {
  const name = freshName();
  const [storage, other] = [await open(name), await open(name)];
  const [inTree, inLog] = ['"SECRET', '"HIDDEN'].map((code) => ['<urn:s', '<urn:p', code, '']);
  await add(storage, [inTree, ...quadsOf(0, 40)]);
  await add(other, [inLog]);
  await remove(storage, [inTree, inLog]);
  expect(await storedText(storage)).toMatch(/SECRET[^]*HIDDEN/);
  await storage.rewrite(new Task(), compact);
  expect(await storedText(storage)).not.toMatch(/SECRET|HIDDEN/);
});

it('leaves an earlier state readable under its own ids', async () => {
  const storage = await open(freshName(), { cacheBytes: 0 });
  await add(storage, quadsOf(0, 40));
  const { state } = await storage.revisions.retainLatest();
  await remove(storage, quadsOf(0, 20));
  await storage.rewrite(new Task(), compact);
  expect(await linesOfState(state)).toEqual(lines(quadsOf(0, 40)));
});

it('copies a table of more leaves than it holds at a time', async () => {
  const storage = await open(freshName(), { leafWeight: 8, fanout: 32, stageBytes: 2 ** 20 });
  await add(storage, quadsOf(0, 270));
  await storage.rewrite(new Task(), compact);
  expect(await problemsOf(storage)).toEqual([]);
  expect((await latest(storage)).tables.SPOG.size).toBe(270);
});

it('leaves an emptied store without pages', async () => {
  const storage = await open();
  await add(storage, quadsOf(0, 2));
  await remove(storage, quadsOf(0, 2));
  await storage.rewrite(new Task(), compact);
  expect([await keysIn(storage, 'pages'), await keysIn(storage, 'log')]).toEqual([[], []]);
});
