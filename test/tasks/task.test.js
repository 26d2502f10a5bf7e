import { afterEach, expect, it, vi } from 'vitest';
import { Serial } from '../../src/tasks/serial.js';
import { Task } from '../../src/tasks/task.js';
import { nextTask, withDeadline } from '../../src/tasks/timers.js';

const never = new Promise(() => {});

afterEach(() => vi.useRealTimers());

it('stops at the next check or wait, for the first reason given', async () => {
  const task = new Task();
  expect(await task.race(Promise.resolve(1))).toBe(1);
  const waiting = task.race(never);
  task.cancel(new Error('first'));
  task.cancel(new Error('second'));
  await expect(waiting).rejects.toThrow('first');
  await expect(task.race(Promise.resolve(1))).rejects.toThrow('first');
  expect(() => task.check()).toThrow('first');
  expect(() => task.pace()).toThrow('first');
});

it('gives up the thread only when its slice is used, even under fake timers', async () => {
  vi.useFakeTimers();
  const task = new Task();
  expect(task.pace()).toBeUndefined();
  vi.advanceTimersByTime(50);
  await expect(task.pace()).resolves.toBeUndefined();
  expect(task.pace()).toBeUndefined();
});

it('notices a cancellation that came while it gave up the thread', async () => {
  vi.useFakeTimers();
  const task = new Task();
  vi.advanceTimersByTime(50);
  const paced = task.pace();
  task.cancel('stop');
  await expect(paced).rejects.toBe('stop');
});

it('runs serial jobs in order, and goes on after one fails', async () => {
  const serial = new Serial();
  const events = [];
  const failing = serial.run(async () => {
    await nextTask();
    events.push('first');
    throw new Error('first');
  });
  void serial.run(async () => events.push('second'));
  await serial.drained();
  expect(events).toEqual(['first', 'second']);
  await expect(failing).rejects.toThrow('first');
});

it('rejects at a deadline, and leaves no timer when the deadline is met', async () => {
  vi.useFakeTimers();
  expect(await withDeadline(Promise.resolve(1), 100, () => new Error('late'))).toBe(1);
  await nextTask();
  expect(vi.getTimerCount()).toBe(0);
  const late = withDeadline(never, 100, () => new Error('late'));
  vi.advanceTimersByTime(100);
  await expect(late).rejects.toThrow('late');
});
