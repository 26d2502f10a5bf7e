// What becomes of the writes that a page has saved. That it saves them is tested in browsers.
import { readFileSync } from 'node:fs';
import { fromTerm } from 'sixfold';
import { expect, onTestFinished, test, vi } from 'vitest';
import { EngineSavedWrites } from '../../src/storage/idb/saved-writes.js';
import { listStashed, PageSavedWrites } from '../../src/storage/index.js';
import { internalsOf } from '../../src/store/internals.js';
import { Random } from '../model/random.js';
import { ex, openTestStore, times } from '../open-test-store.js';
import { latest, open as openStorage } from '../storage/rig.js';
import { sample, SEED } from './extent.js';
import { injectFault } from './inject.js';
import { expireLeases } from './records.js';
import { open, outcomeOf, quadsIn, withStore } from './stores.js';

const [s, p] = [ex('s'), ex('p')];
const INCREMENT =
  'DELETE { ?s ?p ?n } INSERT { ?s ?p ?next } WHERE { ?s ?p ?n FILTER(?p = <http://e/p>) BIND(?n + 1 AS ?next) }';
const valuesIn = async (store) => (await store.objects(s, p).toArray()).map(fromTerm).sort();

async function save(name, records) {
  const database = new PageSavedWrites(name);
  await database.save(records);
  await database.disconnect();
}

const updates = (texts, connection = 'left', savedAt = 0) => ({
  connection,
  first: 1,
  savedAt,
  writes: texts.map((text, at) => ({
    number: at + 1,
    operation: 'sparql/writes/update',
    request: { text, forms: ['update'], bindings: new Map(), isSmall: true },
  })),
});

/** A page asks for them when it opens. Under Node the first write does. */
const anyWrite = (store) => store.remove(s, p, 'absent');

test('each kind of write that this format has saved is applied', async () => {
  const text = readFileSync(new URL('fixture/saved-writes.json', import.meta.url), 'utf8');
  vi.stubGlobal('document', {});
  vi.stubGlobal('localStorage', { 'sixfold-saved:"pinned":left:2': text, getItem: () => text });
  const [{ record }] = listStashed('pinned');
  vi.unstubAllGlobals();
  await save('pinned', [record]);

  const store = await openTestStore({ name: 'pinned' });
  await anyWrite(store);
  const objectsOf = async (graph) =>
    (await graph.objects().toArray()).filter(({ termType }) => termType === 'Literal');
  expect((await objectsOf(store.graph())).map(fromTerm).sort()).toEqual([2, 4, 'inserted']);
  expect((await objectsOf(store.graph(ex('g')))).map(fromTerm).sort()).toEqual(['Renamed', 'a', 'milk']);
  expect(await store.stats()).toMatchObject({ quads: 11, revision: record.writes.length });
});

test('they come before a later write, in the order in which they were saved, and one that fails is dropped', async () => {
  const set = (value) => `CLEAR ALL; INSERT DATA { <http://e/s> <http://e/p> ${value} }`;
  await save('ordered', [updates([INCREMENT, 'INSERT {', INCREMENT], 'a', 2), updates([set(10)], 'b', 1)]);
  const store = await openTestStore({ name: 'ordered' });
  await store.update(INCREMENT.replace('+ 1', '* 2'));
  expect(await valuesIn(store)).toEqual([24]);
});

test('those that their own connection had committed are not applied again, even after a checkpoint', async () => {
  const store = await openTestStore();
  await store.insert(s, p, 0);
  const made = times(2, () => store.update(INCREMENT));
  const writes = [...internalsOf(store).caller.channel.endpoint.unconfirmed.values()];
  await Promise.all(made);
  const { connection } = (await latest(await openStorage(store.name))).author;
  await store.compact();
  await store.close();
  const unsent = { ...writes[1], number: writes[1].number + 100 };
  await save(store.name, [{ connection, first: writes[0].number, savedAt: 0, writes: [...writes, unsent] }]);

  const next = await openTestStore({ name: store.name });
  await anyWrite(next);
  expect(await valuesIn(next)).toEqual([3]);

  const saved = new EngineSavedWrites(store.name);
  const [, { outcomes }] = await saved.read(connection).finally(() => saved.disconnect());
  expect([...outcomes.keys()]).toEqual([unsent.number]);
});

test.each(['abort', 'outage', 'lost connection'])(
  'each is applied once, whichever step meets this fault: %s',
  { timeout: 900_000 },
  async (kind) => {
    async function run(at) {
      const name = `${kind} ${at}`;
      await withStore(name, (store) => store.insert(s, p, 0), {});
      await save(name, [updates([INCREMENT, INCREMENT], 'a'), updates([INCREMENT], 'b')]);
      const store = await open(name, {});
      const fault = injectFault(kind, at);
      onTestFinished(fault.stop);
      const { code } = await outcomeOf(() => store.update(INCREMENT.replace('+ 1', '* 10')));
      await store.close();
      fault.stop();
      await expireLeases(name);
      const quads = await withStore(name, (next) => anyWrite(next).then(() => quadsIn(next)), {});
      return { steps: fault.steps, code, value: Number(/"(\d+)"/.exec(quads[0])[1]) };
    }
    const { steps } = await run(Infinity);
    for (const at of sample(new Random(SEED + kind.length), Array(steps).keys(), 6)) {
      const { code, value } = await run(at);
      expect(value, `step ${at} of ${steps}`).toBe(code ? 3 : 30);
    }
  },
);
