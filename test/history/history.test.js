import { blankNode, defaultGraph, fromTerm, quad, restoreStore, toTerm } from 'sixfold';
import { createHistory } from 'sixfold/history';
import { collection, layout, list, optional, required, self } from 'sixfold/layout';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { errorCodeOf, ex, openTestStore, times } from '../open-test-store.js';
import { pulled } from '../sync/connect.js';
import { DocumentServer } from '../sync/mock-servers.js';

const [s, p, q] = [ex('s'), ex('p'), ex('q')];
const valuesOf = async (store, predicate) =>
  (await store.objects(null, predicate).toArray()).map(fromTerm).sort();
const set = (store, predicate, value) =>
  store.update('DELETE WHERE { :s ?p ?o }; INSERT { :s ?p ?value } WHERE {}', {
    prefixes: { '': 'http://e/' },
    bindings: { p: predicate, value },
  });
const numbered = (count, graph) => times(count, (n) => quad(ex(`s${n}`), ex('n'), toTerm(n), graph));

async function start(options) {
  const store = await openTestStore();
  const other = await openTestStore({ name: store.name });
  return { store, other, history: createHistory(store, { mergeMs: 0, ...options }) };
}

/** Gives the function that moves the clock on. */
function stopClock() {
  let now = Date.now();
  const clock = vi.spyOn(Date, 'now').mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  return (milliseconds) => (now += milliseconds);
}

describe('a step', () => {
  it('is one write or one transaction, and is undone and redone in one commit', async () => {
    const { store, history } = await start();
    await store.insert(s, p, 1);
    await store.transaction((tx) =>
      Promise.all([tx.remove(s, p, 1), tx.insert(s, q, 2), tx.insert(s, q, 3)]),
    );
    expect([await history.undo(), await valuesOf(store)]).toEqual([true, [1]]);
    expect((await store.stats()).revision).toBe(3);
    expect([await history.undo(), await history.undo(), await valuesOf(store)]).toEqual([true, false, []]);
    expect([await history.redo(), await history.redo(), await history.redo()]).toEqual([true, true, false]);
    expect(await valuesOf(store)).toEqual([2, 3]);
  });

  it('follows the order of the calls when nothing is awaited, also within a shared commit', async () => {
    const store = await openTestStore();
    void store.insert(s, p, 'before');
    const history = createHistory(store, { mergeMs: 0 });
    for (const n of [1, 2, 3]) void store.insert(s, q, n);
    void history.undo();
    void history.undo();
    void history.redo();
    expect(await valuesOf(store)).toEqual([1, 2, 'before']);
    while (await history.undo());
    expect(await valuesOf(store)).toEqual(['before']);
  });

  it('is not made by a write that changes no quad, which leaves redo possible', async () => {
    const { store, history } = await start();
    await store.insert(s, p, 1);
    await history.undo();
    await Promise.all([store.remove(s, p, 2), store.createTextIndex(), store.compact()]);
    expect(history.status).toEqual({ canUndo: false, canRedo: true });
    await history.redo();
    await store.insert(s, p, 'found');
    await history.undo();
    await store.insert(s, p, 3);
    expect(history.status).toEqual({ canUndo: true, canRedo: false });
    expect(await store.search('found').toArray()).toEqual([]);
  });

  it('takes in the commits to the same properties that follow within mergeMs', async () => {
    const wait = stopClock();
    const { store, history } = await start({ mergeMs: undefined });
    for (const [pause, predicate, value] of [
      [0, p, 'a'],
      [499, p, 'ab'],
      [499, p, 'abc'],
      [500, p, 'abc d'],
      [1, q, 'x'],
      [1, p, 'abc de'],
    ]) {
      wait(pause);
      await set(store, predicate, value);
    }
    const seen = [];
    while (await history.undo()) seen.push((await valuesOf(store)).join());
    expect(seen).toEqual(['abc d,x', 'abc d', 'abc', '']);
  });

  it('is gone if its commits cancel out, and takes in nothing after an undo or a redo', async () => {
    stopClock();
    const { store, history } = await start({ mergeMs: 500 });
    await store.insert(s, p, 1);
    await store.remove(s, p, 1);
    expect(history.status.canUndo).toBe(false);
    await set(store, p, 1);
    await history.undo();
    await history.redo();
    await set(store, p, 2);
    await history.undo();
    expect(await valuesOf(store)).toEqual([1]);
  });

  it('is dropped once there are more than the limit', async () => {
    const { store, history } = await start({ limit: 2 });
    for (const n of [1, 2, 3]) await store.insert(s, p, n);
    while (await history.undo());
    expect(await valuesOf(store)).toEqual([1]);
  });

  it('has only the changes of the chosen graph', async () => {
    const { store, history } = await start({ graph: defaultGraph() });
    await store.insertAll([quad(s, p, toTerm('mine')), ...numbered(10_001, ex('g'))]);
    await store.insert(s, p, 'elsewhere', ex('g'));
    expect([await history.undo(), await history.undo(), await valuesOf(store, p)]).toEqual([
      true,
      false,
      ['elsewhere'],
    ]);
  });

  it('that is too large clears the history, and the status says so until the next', async () => {
    const { store, history } = await start();
    await store.insertAll(numbered(10_000));
    expect(history.status).toEqual({ canUndo: true, canRedo: false });
    await store.insertAll(numbered(10_001, ex('g')));
    expect(history.status).toEqual({ canUndo: false, canRedo: false, clearedBy: 'large-step' });
    expect(await history.undo()).toBe(false);
    await store.insert(s, p, 1);
    expect(history.status).toEqual({ canUndo: true, canRedo: false });
  });
});

describe("someone else's change", () => {
  it('is no step, and keeps its property out of every earlier one', async () => {
    const { store, other, history } = await start();
    await store.insertAll([quad(s, p, toTerm('first')), quad(s, q, toTerm('mine'))]);
    await set(store, p, 'second');
    await set(other, p, 'theirs');
    await set(store, p, 'third');
    await history.undo();
    expect(await valuesOf(store)).toEqual(['mine', 'theirs']);
    expect([await history.undo(), await history.undo(), await valuesOf(store)]).toEqual([
      true,
      false,
      ['theirs'],
    ]);
    await other.insert(s, q, 'theirs too');
    while (await history.redo());
    expect(await valuesOf(store)).toEqual(['theirs too', 'third']);
  });

  it('may be a pull, and an undo is then a pending edit like any other', async () => {
    const { store, server, remote, update, has, agreeOn } = await pulled(
      new DocumentServer(),
      ':s :p "old".',
    );
    const origins = [];
    store.onChange(({ origin }) => origins.push(origin));
    const history = createHistory(store);
    await update('INSERT DATA { :s :p "mine"; :q "mine" }');
    await remote.sync();
    server.set(':s :p "theirs"; :q "mine".');
    await remote.pull();
    await history.undo();
    await has(':s :p "theirs".');
    await remote.sync();
    await agreeOn(':s :p "theirs".');
    expect(origins).toEqual(['local', 'sync', 'local']);
  });

  it('may be a restore, which clears the history', async () => {
    const { store, history } = await start();
    await store.insert(s, p, 1);
    await restoreStore(store.name, await new Response(store.backup()).blob(), { replace: true });
    expect(await history.undo()).toBe(false);
    expect(history.status.clearedBy).toBe('unknown-changes');
  });

  it('to a blank node keeps the node whole, with its link', async () => {
    const { store, other, history } = await start();
    const node = blankNode('item');
    await store.insertAll([quad(s, p, node), quad(node, q, toTerm('milk')), quad(s, q, toTerm('title'))]);
    await other.insert(node, ex('done'), true);
    await history.undo();
    expect([await store.contains(s, p, node), await valuesOf(store, q)]).toEqual([true, ['milk']]);
  });

  it('leaves lists of embedded objects readable through every undo and redo', async () => {
    const Item = layout({}, { text: required(ex('text'), 'string'), done: optional(ex('done'), 'boolean') });
    const Note = layout(
      { type: ex('Note') },
      { id: self(), title: required(ex('title'), 'string'), items: list(ex('items'), Item) },
    );
    const items = (texts) => [...texts].map((text) => ({ text }));
    for (const theirs of ['abcx', 'xcb', 'c', '']) {
      const { store, other, history } = await start();
      const [notes, id] = [collection(store, Note), 'urn:note'];
      await collection(other, Note).put({ id, title: 'List', items: items('a') });
      for (const texts of ['abc', 'cab', 'cb', 'cbd']) await notes.update(id, { items: items(texts) });
      await history.undo();
      await collection(other, Note).update(id, { items: items(theirs) });
      for (const move of ['undo', 'redo']) {
        while (await history[move]()) {
          const { length } = (await notes.get(id)).items;
          expect(await store.count(null, ex('text')), theirs).toBe(length);
        }
        const left = (await notes.get(id)).items.filter(({ text }) => theirs.includes(text));
        expect(left, theirs).toEqual(items(theirs));
      }
    }
  });
});

describe('a history', () => {
  it('tells listeners of each new status, before the write resolves', async () => {
    const { store, other, history } = await start();
    const seen = [];
    const stop = history.onStatus(({ canUndo, canRedo }) => seen.push([canUndo, canRedo]));
    await store.insert(s, p, 1);
    expect(seen).toEqual([[true, false]]);
    await store.insert(s, q, 1);
    await history.undo();
    await other.insert(s, p, 2);
    await expect
      .poll(() => seen.slice(1))
      .toEqual([
        [true, true],
        [false, true],
      ]);
    stop();
    await history.redo();
    expect(seen).toHaveLength(3);
  });

  it('is cleared of the writes before the call, and of none after it', async () => {
    const { store, history } = await start();
    await store.insert(s, p, 1);
    void store.insert(s, p, 2);
    void history.clear();
    expect(history.status.canUndo).toBe(false);
    await store.insert(s, p, 3);
    while (await history.undo());
    expect(await valuesOf(store)).toEqual([1, 2]);
  });

  it.each(['history', 'store'])('finishes what it was asked before its %s was closed', async (closed) => {
    const started = await start();
    const { store, other, history } = started;
    for (const n of [1, 2, 3]) await store.insert(s, p, n);
    const undone = Promise.all([history.undo(), history.undo()]);
    await started[closed].close();
    expect([await undone, await errorCodeOf(history.redo())]).toEqual([[true, true], 'CLOSED']);
    expect(history.status).toEqual({ canUndo: false, canRedo: false });
    await expect.poll(() => valuesOf(other)).toEqual([1]);
  });

  it.each([
    ['a graph', (store) => createHistory(store.graph()), 'INVALID_ARGUMENT'],
    ['an unknown option', (store) => createHistory(store, { merge: 1 }), 'INVALID_ARGUMENT'],
    ['a limit of 1.5', (store) => createHistory(store, { limit: 1.5 }), 'INVALID_ARGUMENT'],
    ['a literal as its graph', (store) => createHistory(store, { graph: toTerm(1) }), 'INVALID_TERM'],
  ])('refuses %s', async (_name, create, code) => {
    const store = await openTestStore();
    expect(await errorCodeOf(() => create(store))).toBe(code);
  });
});
