import { blankNode, quad, toTerm } from 'sixfold';
import { createHistory } from 'sixfold/history';
import { expect, it } from 'vitest';
import { groupBy } from '../../src/terms/group-by.js';
import { Random } from '../model/random.js';
import { ex, openTestStore, show, shown, times, TINY } from '../open-test-store.js';
import { pulled } from '../sync/connect.js';
import { DocumentServer, GRAPH } from '../sync/mock-servers.js';

const keyOf = ({ subject, predicate, graph }) => [subject, predicate, graph].map(show).join();

function quadsFrom(random, graph) {
  const node = () => (random.chance(30) ? blankNode(`b${random.below(3)}`) : ex(`s${random.below(4)}`));
  const object = () => (random.chance(30) ? node() : toTerm(random.below(3)));
  return () => quad(node(), ex(`p${random.below(3)}`), object(), random.chance(50) ? graph : undefined);
}

function edit(random, store, anyQuad) {
  const some = () => random.some(random.chance(10) ? 60 : 3, anyQuad);
  const [one, added, removed] = [anyQuad(), some(), some()];
  return random.pick([
    () => store.insert(one),
    () => store.insertAll(added),
    () => store.removeAll(removed),
    () => store.removeMatching(one.subject, one.predicate),
    () => store.transaction((tx) => Promise.all([tx.removeAll(removed), tx.insertAll(added)])),
    () => (random.chance(30) ? store.compact() : store.remove(one)),
  ])();
}

it.each([1, 2, 3, 4])(
  'undoing everything restores the start, and redoing the end (seed %i)',
  async (seed) => {
    const random = new Random(seed);
    const anyQuad = quadsFrom(random, ex('g'));
    const store = await openTestStore({ tuning: seed % 2 ? TINY : {} });
    await store.insertAll(times(20, anyQuad));
    const first = await shown(store.quadsMatching());
    const history = createHistory(store, { mergeMs: seed > 2 ? Infinity : 0, limit: Infinity });
    const calls = [];
    for (let round = 0; round < 80; round++) {
      calls.push(
        random.chance(25) ? history[random.pick(['undo', 'undo', 'redo'])]() : edit(random, store, anyQuad),
      );
      if (random.chance(40)) await calls.at(-1);
    }
    await Promise.all([...calls, store.insert(ex('last'), ex('p0'), 1)]);
    const last = await shown(store.quadsMatching());

    for (const [move, expected] of [
      ['undo', first],
      ['redo', last],
      ['undo', first],
    ]) {
      while (await history[move]());
      expect(await shown(store.quadsMatching())).toEqual(expected);
    }
    expect((await store.verify()).problems).toEqual([]);
  },
);

it.each([1, 2, 3, 4])('neither changes what another tab or a pull wrote (seed %i)', async (seed) => {
  const random = new Random(seed);
  const anyQuad = quadsFrom(random, GRAPH);
  const tuning = seed % 2 ? TINY : {};
  const { store, name, server, remote } = await pulled(new DocumentServer(), '', { tuning });
  const other = await openTestStore({ name, tuning });
  const history = createHistory(store, { mergeMs: 0 });
  const pull = () => {
    server.set(
      random.some(5, () => `:s${random.below(4)} :p${random.below(3)} ${random.below(3)}.`).join(' '),
    );
    return remote.pull();
  };

  // Under the write lock, since a connection hears of another's commit a moment late.
  const read = async () =>
    groupBy(await store.transaction((tx) => tx.quadsMatching().toArray()), (one) => [keyOf(one)]);
  const valuesAt = (state, key) => (state.get(key) ?? []).map(show).sort().join();
  /** For each property that someone else has changed: what they left, and what this store made of that. */
  const allowed = new Map();
  let [before, moves, checks] = [await read(), 0, 0];
  for (let round = 0; round < 120; round++) {
    const actor = random.pick(['edit', 'edit', 'edit', 'other', 'pull', 'undo', 'undo', 'undo', 'redo']);
    const isMove = actor === 'undo' || actor === 'redo';
    const hasMoved = isMove && (await history[actor]());
    if (!isMove) await (actor === 'pull' ? pull() : edit(random, actor === 'edit' ? store : other, anyQuad));
    const after = await read();
    const changed = [...new Set([...before.keys(), ...after.keys()])].filter(
      (key) => valuesAt(before, key) !== valuesAt(after, key),
    );
    if (isMove) expect(hasMoved).toBe(changed.length > 0);
    if (hasMoved) moves++;
    for (const key of changed) {
      if (actor === 'edit') allowed.get(key)?.add(valuesAt(after, key));
      else if (!isMove) allowed.set(key, new Set([valuesAt(after, key)]));
      else if (allowed.has(key) && ++checks)
        expect(allowed.get(key), `round ${round}`).toContain(valuesAt(after, key));
    }
    before = after;
  }
  while (await history.undo());
  const end = await read();
  const ofIris = [...allowed].filter(([key, values]) => !`${key}${[...values]}`.includes('BlankNode'));
  for (const [key, values] of ofIris) expect(valuesAt(end, key), key).toBe([...values][0]);
  expect(Math.min(moves, checks, ofIris.length)).toBeGreaterThan(0);
});
