import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { WriteLock } from '../../../src/storage/locks/write-lock.js';
import { Task } from '../../../src/tasks/task.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function setUp() {
  const release = vi.fn(async () => {});
  const lock = new WriteLock({ lockForWriting: async () => ({ release }) }, { subscribe() {} }, () => false);
  const write = async (ms) => {
    await lock.begin(new Task());
    vi.advanceTimersByTime(ms);
    lock.end();
  };
  return { lock, release, write };
}

it('is kept for 100 ms after the last write of a series', async () => {
  const { release, write } = setUp();
  for (let count = 0; count < 5; count++) {
    await write(1);
    vi.advanceTimersByTime(60);
  }
  vi.advanceTimersByTime(39);
  expect(release).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1);
  expect(release).toHaveBeenCalledOnce();
});

it('is never let go in the middle of a write', async () => {
  const { release, write } = setUp();
  await write(1);
  await write(500);
  expect(release).not.toHaveBeenCalled();
  vi.advanceTimersByTime(100);
  expect(release).toHaveBeenCalledOnce();
});

it('is given up by a waiter that withdraws, and given back after the write in progress', async () => {
  const waiting = new WriteLock(
    { lockForWriting: (task) => task.race(new Promise(() => {})) },
    { subscribe() {} },
    () => false,
  );
  const begun = waiting.begin(new Task());
  await vi.advanceTimersByTimeAsync(0);
  waiting.withdraw();
  expect(await begun).toBeUndefined();

  const { lock, release } = setUp();
  await lock.begin(new Task());
  lock.giveWay();
  expect(release).not.toHaveBeenCalled();
  lock.end();
  expect(release).toHaveBeenCalledOnce();
});
