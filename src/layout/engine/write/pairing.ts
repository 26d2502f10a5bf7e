import { groupBy } from '../../../terms/group-by.js';

/**
 * For each new key, the place of an old one that equals it, or -1. No old one is used twice. Those at the start and at
 * the end that are as they were keep their places, and the others are taken in order.
 */
export function pairUp(old: readonly string[], keys: readonly string[]): number[] {
  const shorter = Math.min(old.length, keys.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === keys[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === keys.at(-1 - tail)) tail++;
  const between = [...old.keys()].slice(head, old.length - tail).reverse();
  const unused = groupBy(between, (place) => [old[place]]);
  return keys.map((key, at) =>
    at < head
      ? at
      : at >= keys.length - tail
        ? at + old.length - keys.length
        : (unused.get(key)?.pop() ?? -1),
  );
}

/** The old place that no key took, if there is one such and one key without a place. With more, nothing tells which became which. */
export function soleLeftOver(places: readonly number[], oldCount: number): number | undefined {
  if (places.length !== oldCount || places.filter((place) => place < 0).length !== 1) return undefined;
  const taken = new Set(places);
  return places.findIndex((_, place) => !taken.has(place));
}
