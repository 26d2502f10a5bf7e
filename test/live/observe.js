import { expect, vi } from 'vitest';

/** Waits until the assertions in `check` hold. */
export const eventually = (check) => vi.waitFor(check, { timeout: 20_000, interval: 2 });

function record(start) {
  const [calls, errors] = [[], []];
  const stop = start(
    (value) => calls.push(value),
    (error) => errors.push(error),
  );
  const reaches = (count) => eventually(() => expect(calls.length).toBeGreaterThanOrEqual(count));
  return { calls, errors, stop, reaches };
}

/** Subscribes, and keeps every value and error. */
export const observe = (results) => record((next, onError) => results.subscribe(next, onError));

export const observeChanges = (store) => record((next, onError) => store.onChange(next, onError));

/** As `observe`, once the first value has come. */
export async function observed(results) {
  const observer = observe(results);
  await observer.reaches(1);
  return observer;
}
