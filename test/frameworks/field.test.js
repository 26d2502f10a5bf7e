import { namedNode, SixfoldError } from 'sixfold';
import { createHistory } from 'sixfold/history';
import { collection, layout, required, self } from 'sixfold/layout';
import { useField } from 'sixfold/vue';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { nextTick, ref, watch } from 'vue';
import { errorCodeOf, ex, gate, openTestStore } from '../open-test-store.js';
import { inScope, Note, openNotes, until } from './set-up.js';

const bind = (notes, id = 'urn:a', name = 'title') => inScope(() => useField(notes, id, name));

async function loaded(...args) {
  const field = bind(...args);
  await until(() => !field.loading.value);
  return field;
}

const stored = async (notes, name = 'title', id = 'urn:a') => (await notes.get(id))[name];

/** Resolves once every write has ended, and a subscription that began after that has answered. */
async function settled(notes) {
  await notes.update('urn:none', {});
  for (let round = 0; round < 2; round++) {
    await new Promise((resolve) => {
      const stop = notes.all().subscribe(() => resolve(stop()));
    });
  }
}

it('never shows an echo that is older than what was typed', async () => {
  const { store, notes } = await openNotes();
  const [field, twin] = [await loaded(notes), await loaded(collection(store, Note), namedNode('urn:a'))];
  const [typed, shown] = [[], []];
  watch(twin.value, (value) => shown.push(value), { flush: 'sync' });
  for (let key = 0; key < 60; key++) {
    typed.push((field.value.value += key % 10));
    // The next key meets the write at every stage.
    for (let tasks = key % 12; tasks > 0; tasks--) await new Promise(setImmediate);
  }
  await settled(notes);
  expect([shown, await stored(notes)]).toEqual([typed, typed.at(-1)]);
});

it("keeps another tab's change out while a write is pending, and shows it and an undo afterwards", async () => {
  const { store, notes } = await openNotes();
  const theirs = collection(await openTestStore({ name: store.name }), Note);
  const history = createHistory(store);
  const field = await loaded(notes);
  const [write, update] = [gate(), notes.update];
  vi.spyOn(notes, 'update').mockImplementationOnce((...args) => write.passed.then(() => update(...args)));
  field.value.value = 'mine';
  await theirs.update('urn:a', { title: 'theirs' });
  await settled(notes);
  expect(field.value.value).toBe('mine');
  write.open();
  await until(() => history.status.canUndo);
  await history.undo();
  await until(() => field.value.value === 'theirs');
  await theirs.update('urn:a', { title: 'again' });
  await until(() => field.value.value === 'again');
});

it('adds what is entered before the stored value has loaded to that, even once the input has gone', async () => {
  const { notes } = await openNotes();
  const [title, tags, rank] = ['title', 'tags', 'rank'].map((name) => bind(notes, 'urn:a', name));
  [title.value.value, tags.value.value, rank.value.value] = ['1', ['new'], 7];
  title.value.value += '2';
  expect(title.value.value).toBe('12');
  title.stop();
  await until(async () => (await stored(notes)) !== 'a' && !tags.loading.value);
  expect(await notes.get('urn:a')).toMatchObject({ title: 'a12', tags: ['new', 'old'], rank: 7 });
});

it('keeps what is typed for each member until there is a collection', async () => {
  const { notes } = await openNotes();
  const [opened, id] = [ref(), ref('urn:a')];
  const field = bind(opened, id);
  field.value.value = '1';
  id.value = 'urn:b';
  expect(field.value.value).toBe(undefined);
  field.value.value = '2';
  opened.value = notes;
  field.value.value += '3';
  await until(async () => field.value.value === 'b23' && (await stored(notes)) === 'a1');
  expect(await stored(notes, 'title', 'urn:b')).toBe('b23');
});

it('takes an edit that comes after its end for the whole value', async () => {
  const { notes } = await openNotes();
  const field = await loaded(notes);
  field.stop();
  field.value.value = 'a, flushed';
  expect(await stored(notes)).toBe('a, flushed');
});

it('keeps an emptied input empty, and shows the default for null', async () => {
  const { notes } = await openNotes();
  const { value } = await loaded(notes, 'urn:a', 'rank');
  value.value = 5;
  value.value = '';
  await settled(notes);
  expect([value.value, await stored(notes, 'rank')]).toEqual([undefined, 0]);
  value.value = null;
  await until(() => value.value === 0);
});

it('reports a value that is refused, and shows it until the next edit', async () => {
  const { notes } = await openNotes();
  const { value, error } = await loaded(notes, 'urn:a', 'rank');
  value.value = 1.5;
  await settled(notes);
  expect([value.value, error.value.code]).toEqual([1.5, 'LAYOUT']);
  value.value = 15;
  await until(() => !error.value);
  expect(await stored(notes, 'rank')).toBe(15);
});

it('reports a write that fails after its input has gone, and gives the text to the next', async () => {
  const { notes } = await openNotes();
  const quota = new SixfoldError('QUOTA', 'Full.');
  const first = await loaded(notes);
  const uncaught = [];
  const { queueMicrotask } = globalThis;
  vi.stubGlobal('queueMicrotask', (job) =>
    queueMicrotask(() => (async () => job())().catch((error) => uncaught.push(error))),
  );
  onTestFinished(() => vi.unstubAllGlobals());
  vi.spyOn(notes, 'update').mockRejectedValueOnce(quota);
  first.value.value = 'unsaved';
  first.stop();
  await settled(notes);

  const { value, error } = bind(notes);
  expect([value.value, error.value, uncaught]).toEqual(['unsaved', quota, [quota]]);
  value.value = 'unsaved';
  await until(() => !error.value);
  expect(await stored(notes)).toBe('unsaved');
});

it('reports a member that is deleted or missing, and adds the text to one that arrives', async () => {
  const { notes } = await openNotes();
  const id = ref('urn:a');
  const { value, error } = await loaded(notes, id);
  await notes.delete('urn:a');
  await until(() => error.value);
  value.value += '!';
  await settled(notes);
  expect([value.value, error.value.subject, await notes.get('urn:a')]).toEqual(['a!', 'urn:a', undefined]);

  id.value = 'urn:late';
  await until(() => error.value?.subject === 'urn:late');
  value.value = ' typed';
  await notes.put({ id: 'urn:late', title: 'Pulled' });
  await until(() => value.value === 'Pulled typed' && !error.value);

  id.value = undefined;
  await nextTick();
  value.value = 'nowhere';
  expect([value.value, error.value.code]).toEqual(['nowhere', 'INVALID_ARGUMENT']);
});

it('overwrites nothing that it cannot read', async () => {
  const { store, notes } = await openNotes();
  await store.insert(namedNode('urn:a'), ex.title, 'second');
  const { value, error } = await loaded(notes);
  value.value = 'typed';
  expect([value.value, error.value.code, await store.count(namedNode('urn:a'), ex.title)]).toEqual([
    'typed',
    'LAYOUT',
    2,
  ]);
});

it('has no error after the last key before the store is closed, and one for the next', async () => {
  const { store, notes } = await openNotes();
  const { value, error } = await loaded(notes);
  value.value = 'last';
  await store.close();
  await new Promise(setImmediate);
  expect(error.value).toBe(undefined);
  value.value = 'too late';
  await until(() => error.value?.code === 'CLOSED');
  expect(await stored(collection(await openTestStore({ name: store.name }), Note))).toBe('last');
});

it('says what it takes', async () => {
  const { store, notes } = await openNotes();
  for (const args of [[store], [notes, 1], [notes, 'urn:a', 'id'], [notes, 'urn:a', 'backlinks']])
    expect(await errorCodeOf(() => bind(...args))).toBe('INVALID_ARGUMENT');
  expect((await loaded(notes, 'not an IRI')).error.value).toBeInstanceOf(SixfoldError);
});

describe('the option touch', () => {
  const Dated = layout(
    { type: ex('Dated') },
    { id: self(), title: required(ex('title'), 'string'), edited: required(ex('edited'), 'date') },
  );
  const LONG_AGO = { id: 'urn:a', title: 'a', edited: new Date(0) };

  async function openDated() {
    const store = await openTestStore();
    const notes = collection(store, Dated);
    await notes.put(LONG_AGO);
    return { store, notes };
  }

  it('sets a date in the commit of each edit, so that a burst is one step of a history', async () => {
    const { store, notes } = await openDated();
    const history = createHistory(store, { mergeMs: 60_000 });
    const field = inScope(() => useField(notes, 'urn:a', 'title', { touch: 'edited' }));
    await until(() => !field.loading.value);
    expect(await notes.get('urn:a')).toEqual(LONG_AGO);

    for (const key of 'bcd') {
      field.value.value += key;
      await settled(notes);
    }
    expect(await stored(notes)).toBe('abcd');
    expect(+(await stored(notes, 'edited'))).toBeGreaterThan(0);
    await history.undo();
    expect(await notes.get('urn:a')).toEqual(LONG_AGO);
  });

  it('holds for what was typed before there was a collection, and not for another input of the field', async () => {
    const { notes } = await openDated();
    const later = ref();
    const touching = inScope(() => useField(later, 'urn:a', 'title', { touch: 'edited' }));
    touching.value.value = 'b';
    later.value = notes;
    await until(async () => (await stored(notes)) === 'ab');
    expect(+(await stored(notes, 'edited'))).toBeGreaterThan(0);

    await notes.update('urn:a', { edited: new Date(0) });
    (await loaded(notes)).value.value = 'c';
    expect(await notes.get('urn:a')).toEqual({ ...LONG_AGO, title: 'c' });
  });

  it.each([
    ['title', { touch: 'title' }],
    ['edited', { touch: 'edited' }],
    ['title', { touch: 'missing' }],
    ['title', { toch: 'edited' }],
    ['title', 'edited'],
  ])('is refused for %s as %j', async (name, options) => {
    const { notes } = await openDated();
    expect(() => inScope(() => useField(notes, 'urn:a', name, options))).toThrow(
      expect.objectContaining({ code: 'INVALID_ARGUMENT' }),
    );
  });
});
