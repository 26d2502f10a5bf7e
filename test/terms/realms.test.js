// An iframe and a test runner's sandbox have classes of their own, as a context of node:vm does.
import { runInNewContext } from 'node:vm';
import { range, toTerm } from 'sixfold';
import { collection, layout, required, self } from 'sixfold/layout';
import { expect, test } from 'vitest';
import { errorCodeOf, ex, openTestStore } from '../open-test-store.js';

const date = runInNewContext('new Date(1000)');

test("another realm's Date is a value, a bound and a field", async () => {
  const store = await openTestStore();
  expect(toTerm(date)).toEqual(toTerm(new Date(1000)));
  await store.insert(ex.s, ex.at, date);
  const events = collection(store, layout({ type: ex.Event }, { id: self(), at: required(ex.at, 'date') }));
  await events.put({ id: 'urn:event', at: date });
  expect(await store.count(null, ex.at, range({ gte: date }))).toBe(2);
  expect(await events.where({ at: date }).count()).toBe(1);
});

test("another realm's bytes are a document", async () => {
  const store = await openTestStore();
  const bytes = runInNewContext('Uint8Array').from(Buffer.from('[] <urn:p> 1 .'));
  expect([await store.load(bytes), await store.load(bytes.buffer)]).toEqual([1, 1]);
});

test("another realm's promise is no matcher's verdict", async () => {
  const store = await openTestStore();
  await store.insert(ex.s, ex.p, 1);
  expect(await errorCodeOf(store.removeMatching(runInNewContext('async () => false')))).toBe(
    'INVALID_ARGUMENT',
  );
  expect(await store.count()).toBe(1);
});
