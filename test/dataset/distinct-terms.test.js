import { any, quad, toTerm } from 'sixfold';
import { expect, it } from 'vitest';
import { ex, openTestStore, showAll, shown, times, TINY } from '../open-test-store.js';

it('misses no term when it leaps over those that fill whole pages', async () => {
  const store = await openTestStore({ tuning: { ...TINY, chunkQuads: 10_000 } });
  const names = times(8, (n) => ex(`t${n}`));
  const sizes = [1, 150, 1, 150, 150, 2, 1, 150];
  await store.insertAll(
    names.flatMap((name, at) => times(sizes[at], (n) => quad(name, ex('p'), toTerm(n), name))),
  );
  expect(await shown(store.subjects())).toEqual(showAll(names));
  expect(await shown(store.graphNames())).toEqual(showAll(names));
  expect(await shown(store.objects(any, ex('p')))).toEqual(showAll(times(150, toTerm)));
});
