import type { Task } from '../../tasks/task.js';

/** How many items are sorted or merged between two chances to give up the thread. */
const STRETCH = 2048;

/** The numbers from 0 up to `count`, in a stable order by `compare`: a merge sort that can be cancelled. */
export async function sortPlaces(
  count: number,
  compare: (a: number, b: number) => number,
  task: Task,
): Promise<Int32Array> {
  let places = new Int32Array(count);
  for (let from = 0; from < count; from += STRETCH) {
    const stretch = Array.from({ length: Math.min(STRETCH, count - from) }, (_, at) => from + at);
    places.set(stretch.sort(compare), from);
    await task.pace();
  }
  for (let width = STRETCH; width < count; width *= 2) {
    const merged = new Int32Array(count);
    for (let from = 0; from < count; from += 2 * width) {
      const middle = Math.min(from + width, count);
      const end = Math.min(middle + width, count);
      for (let left = from, right = middle, at = from; at < end; at++) {
        const takesLeft = right === end || (left < middle && compare(places[left], places[right]) <= 0);
        merged[at] = places[takesLeft ? left++ : right++];
        if (at % STRETCH === 0) await task.pace();
      }
    }
    places = merged;
  }
  return places;
}
