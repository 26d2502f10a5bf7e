import { quad, toTerm } from 'sixfold';
import { ex, openTestStore, times } from '../open-test-store.js';

export const SMALL_PAGES = { leafWeight: 1024, fanout: 16 };

/** Quad `n` has the number `n` as its object, and one of 1,000 subjects, 10 predicates and 3 graphs. */
export const gridQuad = (n) => quad(ex(`s${n % 1000}`), ex(`p${n % 10}`), toTerm(n), ex(`g${n % 3}`));

/** A store of `size` such quads, just opened, so that nothing is cached. */
export async function openGrid(size, options) {
  const writer = await openTestStore({ tuning: SMALL_PAGES });
  await writer.insertAll(times(size, gridQuad));
  await writer.close();
  return openTestStore({ name: writer.name, tuning: SMALL_PAGES, ...options });
}

/** What `work` gives, with the pages that it read and the records that it wrote. */
export async function measure(store, work) {
  const before = (await store.stats()).io;
  const result = await work();
  const after = (await store.stats()).io;
  return {
    result,
    pages: after.pagesRead - before.pagesRead,
    records: after.recordsWritten - before.recordsWritten,
  };
}
