import * as react from 'sixfold/react';
import { useLive } from 'sixfold/vue';
import { expect, it } from 'vitest';
import { isProxy, nextTick, reactive, ref } from 'vue';
import { UnchangedRows } from '../../src/frameworks/unchanged-rows.js';
import { errorCodeOf, ex } from '../open-test-store.js';
import { inScope, openNotes, until } from './set-up.js';

const stateOf = ({ data, error, loading }) => [data.value, error.value, loading.value];

it('waits for a read, and keeps its data while the next loads, fails or is not there yet', async () => {
  const { notes } = await openNotes();
  const read = ref(() => null);
  const live = inScope(() => useLive(() => read.value()));
  const change = (next) => ((read.value = next), nextTick());
  expect(stateOf(live)).toEqual([undefined, undefined, true]);
  await change(() => notes.all().count());
  await until(() => !live.loading.value);
  expect(stateOf(live)).toEqual([3, undefined, false]);

  const error = new Error('Thrown');
  await change(() => {
    throw error;
  });
  expect(stateOf(live)).toEqual([3, error, false]);
  await change(() => undefined);
  expect(stateOf(live)).toEqual([3, undefined, true]);
  await change(() => notes.where({ title: 'none' }).count());
  await until(() => !live.loading.value);
  expect(stateOf(live)).toEqual([0, undefined, false]);
});

it('reports a run that fails, until the data is repaired', async () => {
  const { store, notes } = await openNotes();
  const live = inScope(() => useLive(() => notes.all()));
  await until(() => live.data.value);
  await store.update(`INSERT DATA { <urn:a> <${ex.title.value}> "second" }`);
  await until(() => live.error.value);
  expect([live.error.value.code, live.data.value.length]).toEqual(['LAYOUT', 3]);
  await notes.update('urn:a', { title: 'a' });
  await until(() => !live.error.value);
});

it('ignores an answer to an earlier read, and stops with its scope', async () => {
  const [answers, stopped, page] = [[], [], ref(0)];
  const sourceOf = (page) => ({ subscribe: (next) => (answers.push(next), () => stopped.push(page)) });
  const live = inScope(() => useLive(() => sourceOf(page.value)));
  page.value++;
  await nextTick();
  answers[1]('new');
  answers[0]('old');
  live.stop();
  answers[1]('late');
  expect([live.data.value, stopped]).toEqual(['new', [0, 1]]);
});

it('follows the reactive arguments of patterns, queries and searches', async () => {
  const { store } = await openNotes();
  await store.createTextIndex();
  const [predicates, bindings] = [reactive([ex.none]), reactive({ p: ex.none })];
  const counts = [
    () => store.subjects(null, predicates),
    () => store.select('SELECT * { ?s ?p ?o }', { bindings }),
    () => store.search('old', { predicates }),
  ].map((read) => inScope(() => useLive(() => read().count())).data);
  await until(() => counts.every(({ value }) => value === 0));
  predicates.push(ex.tag);
  bindings.p = ex.tag;
  await until(() => counts.every(({ value }) => value === 3));
});

it('keeps the unchanged rows of a query, and makes no proxies of them', async () => {
  const { store, notes } = await openNotes();
  const { data } = inScope(() =>
    useLive(() => store.select(`SELECT * { ?s <${ex.title.value}> ?t } ORDER BY ?s`)),
  );
  const before = await until(() => data.value);
  await notes.update('urn:b', { title: 'changed' });
  await until(() => data.value !== before);
  expect(data.value.map((row, at) => row === before[at])).toEqual([true, false, true]);
  expect([isProxy(data.value), isProxy(data.value[0]), data.value[1].t.value]).toEqual([
    false,
    false,
    'changed',
  ]);
});

it('takes no row for another that only looks the same', () => {
  const cyclic = () => ((row) => (row.self = row))({});
  const date = new Date(0);
  for (const [a, b] of [
    [date, date.toISOString()],
    [NaN, null],
    [0, -0],
    [[], {}],
    [new Map([[1, 1]]), new Map([[1, 2]])],
    [cyclic(), cyclic()],
  ]) {
    const rows = new UnchangedRows();
    rows.keep([{ value: a }]);
    expect(rows.keep([{ value: b }])[0].value).toBe(b);
  }
  const rows = new UnchangedRows();
  const twins = rows.keep([{ date }, { date }]);
  expect(rows.keep([{ date: new Date(0) }, { date }])).toBe(twins);
});

it('says what it takes', async () => {
  const { notes } = await openNotes();
  const { error } = inScope(() => useLive(() => notes.get('not an IRI')));
  expect(error.value).toMatchObject({
    code: 'INVALID_ARGUMENT',
    message: expect.stringContaining('where({ id })'),
  });
  for (const misuse of [
    () => useLive(notes.all()),
    () => react.useLive(notes.all()),
    () => react.useLive(() => null, 1),
  ])
    expect(await errorCodeOf(misuse)).toBe('INVALID_ARGUMENT');
});
