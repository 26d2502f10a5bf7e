import { expect, it, onTestFinished } from 'vitest';
import { Database } from '../../../src/storage/idb/database.js';
import { Leases } from '../../../src/storage/locks/leases.js';
import { Task } from '../../../src/tasks/task.js';
import { freshName, keysIn, raw } from '../rig.js';

/** `asked(n)` resolves once waiters have asked for the write lock `n` times. */
function setUp(takeoverMs = 60_000) {
  const database = new Database(freshName(), 'relaxed');
  onTestFinished(() => database.close(new Error('closed')));
  const sent = [];
  const leases = new Leases(database, { send: (notification) => sent.push(notification) }, takeoverMs);
  const asked = (times) => expect.poll(() => sent.length, { interval: 2 }).toBeGreaterThanOrEqual(times);
  return { leases, asked, storage: { database } };
}

it('gives the write lock to one writer at a time, in order of arrival', async () => {
  const { leases, asked } = setUp();
  const first = await leases.lockForWriting(new Task());
  const order = [];
  const waiters = ['second', 'third'].map(async (name) => {
    const hold = await leases.lockForWriting(new Task());
    order.push(name);
    await hold.release();
  });
  await asked(4);
  expect([order, await leases.someoneWrites()]).toEqual([[], true]);
  await first.release();
  await Promise.all(waiters);
  expect([order, await leases.someoneWrites()]).toEqual([['second', 'third'], false]);
});

it('takes a cancelled waiter out of the line', async () => {
  const { leases, asked, storage } = setUp();
  await leases.lockForWriting(new Task());
  const task = new Task();
  const waiting = leases.lockForWriting(task);
  await asked(1);
  task.cancel('stop');
  await expect(waiting).rejects.toBe('stop');
  expect(await keysIn(storage, 'leases')).toHaveLength(1);
});

it('passes over the expired leases of a dead tab', async () => {
  const { leases, storage } = setUp();
  await raw(storage, 'leases', (store) =>
    Promise.all([store.add({ expires: 0 }), store.add({ generation: 1, expires: 0 })]),
  );
  expect(await leases.oldestPin()).toBe(Infinity);
  expect((await leases.lockForWriting(new Task())).lost).toBe(false);
});

it('tells a holder that its lease was taken away', async () => {
  const { leases, storage } = setUp(100);
  const hold = await leases.lockForWriting(new Task());
  await raw(storage, 'leases', (store) => store.clear());
  await expect.poll(() => hold.lost).toBe(true);
  await hold.release();
});

it('knows the oldest pin, which is no writer', async () => {
  const { leases } = setUp();
  const [, older] = [await leases.pin(5), await leases.pin(0)];
  expect([await leases.oldestPin(), await leases.someoneWrites()]).toEqual([0, false]);
  await older.release();
  expect(await leases.oldestPin()).toBe(5);
});
