import { expect, it } from 'vitest';
import { Pins } from '../../../src/storage/locks/pins.js';
import { nextTask } from '../../../src/tasks/timers.js';

/** Pins over locks that are granted only when the test says so. */
function setUp() {
  const events = [];
  const grants = new Map();
  const pin = (generation) =>
    new Promise((resolve) => {
      events.push(`lock ${generation}`);
      grants.set(generation, () => resolve({ release: async () => events.push(`unlock ${generation}`) }));
    });
  return { events, grants, pins: new Pins({ pin }, () => {}) };
}

it('shares one lock among the readers of a checkpoint', async () => {
  const { events, grants, pins } = setUp();
  const [first, second] = [pins.retain(1), pins.retain(1)];
  grants.get(1)();
  first();
  first();
  await pins.settled();
  expect(events).toEqual(['lock 1']);
  second();
  await pins.settled();
  expect(events).toEqual(['lock 1', 'unlock 1']);
});

it('keeps an earlier lock until the later one is granted', async () => {
  const { events, grants, pins } = setUp();
  const release = pins.retain(1);
  grants.get(1)();
  pins.retain(2);
  release();
  await nextTask();
  expect(events).toEqual(['lock 1', 'lock 2']);
  grants.get(2)();
  await pins.settled();
  expect(events.at(-1)).toBe('unlock 1');
});
