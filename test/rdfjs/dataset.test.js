import { DataFactory as n3 } from 'n3';
import { blankNode, defaultGraph, literal, namedNode, quad, variable, xsd } from 'sixfold';
import { toDataset } from 'sixfold/rdfjs';
import { describe, expect, test } from 'vitest';
import { reactive } from 'vue';
import { Random } from '../model/random.js';
import { inGraph } from '../model/terms.js';
import { errorCodeOf, ex, gate, openTestStore, show, showAll, shown, times } from '../open-test-store.js';

const [A, B, C] = ['a', 'b', 'c'].map((name) => quad(ex(name), ex.p, literal(name)));
const NONE = { added: [], removed: [] };

async function open(quads = [A]) {
  const store = await openTestStore();
  await store.insertAll(quads);
  return { store, dataset: await toDataset(store.quadsMatching()) };
}

const expectStored = async (store, quads) =>
  expect(await shown(store.quadsMatching())).toEqual(showAll(quads));

describe('in memory', () => {
  const OBJECTS = [
    ex.s0,
    blankNode('s0'),
    literal('http://e/s0'),
    literal('1'),
    literal('1', xsd.integer),
    literal('1', 'en'),
    literal('1', { language: 'en', direction: 'ltr' }),
    literal('1', { language: 'en', direction: 'rtl' }),
    A,
    quad(ex.a, ex.p, A),
  ];

  test.each([2, 12])(
    'it agrees with a plain set, for every shape of pattern, over %i graphs',
    async (graphs) => {
      const random = new Random(graphs);
      const pick = () =>
        quad(
          ex(`s${random.below(3)}`),
          ex(`p${random.below(2)}`),
          random.pick(OBJECTS),
          random.pick([defaultGraph(), ...times(graphs - 1, (at) => ex(`g${at}`))]),
        );
      const first = new Map(times(10, pick).map((one) => [show(one), one]));
      const model = new Map(first);
      const dataset = await toDataset(first.values());
      for (let step = 0; step < 480; step++) {
        const one = pick();
        expect(dataset.has(one)).toBe(model.has(show(one)));
        if (random.chance(60)) model.set(show(one), one);
        else model.delete(show(one));
        expect(model.has(show(one)) ? dataset.add(one) : dataset.delete(one)).toBe(dataset);

        const { subject, predicate, object, graph } = pick();
        const pattern = [subject, predicate, object, graph].map((term, at) =>
          (step >> at) & 1 ? term : null,
        );
        const matches = (own) =>
          [own.subject, own.predicate, own.object, own.graph].every(
            (term, at) => pattern[at]?.equals(term) ?? true,
          );
        expect(showAll(dataset.match(...pattern))).toEqual(showAll([...model.values()].filter(matches)));
      }
      const without = (some, others) => [...some.keys()].filter((key) => !others.has(key)).sort();
      expect(dataset.size).toBe(model.size);
      expect(showAll(dataset.changes().added)).toEqual(without(model, first));
      expect(showAll(dataset.changes().removed)).toEqual(without(first, model));
    },
  );

  test('it takes iterables and async iterables, and counts repeats once', async () => {
    const later = (async function* () {
      yield* [A, B, A];
    })();
    for (const source of [[A, B, A], later, await toDataset([A, B])])
      expect(showAll(await toDataset(source))).toEqual(showAll([A, B]));
  });

  test("another factory's terms are equal to its own, and a variable matches anything", async () => {
    const tagged = { language: 'en', direction: 'ltr' };
    const dataset = await toDataset([A, quad(ex.a, ex.p, literal('a', tagged))]);
    expect(dataset.has(n3.quad(n3.namedNode('http://e/a'), ex.p, n3.literal('a')))).toBe(true);
    expect(dataset.match(variable('s'), undefined, n3.literal('a', tagged)).size).toBe(1);
    expect(dataset.match(ex.unknown).size).toBe(0);
  });

  test('a match is independent of its dataset', async () => {
    const dataset = await toDataset([A, B]);
    const match = dataset.match(null, ex.p);
    dataset.delete(A);
    match.delete(B).add(C);
    expect([showAll(dataset), showAll(match)]).toEqual([showAll([B]), showAll([A, C])]);
    expect(dataset.changes()).toEqual({ added: [], removed: [A] });
  });

  test('a loop over it may add and delete', async () => {
    const dataset = await toDataset([A, B]);
    for (const one of dataset) dataset.delete(one).add(inGraph(one, namedNode(`urn:in:${one.graph.value}`)));
    expect(dataset.match(null, null, null, namedNode('urn:in:')).size).toBe(2);
  });

  test("it works inside Vue's reactive state", async () => {
    const { dataset } = reactive({ dataset: await toDataset([A]) });
    expect(dataset.add(B).changes().added).toEqual([B]);
  });

  test('bad input is refused', async () => {
    const dataset = await toDataset([A]);
    expect(await errorCodeOf(toDataset('<urn:a> <urn:b> 1 .'))).toBe('INVALID_ARGUMENT');
    expect(await errorCodeOf(toDataset([ex.a]))).toBe('INVALID_TERM');
    expect(await errorCodeOf(() => dataset.add(quad(ex.a, ex.p, 'text')))).toBe('INVALID_TERM');
    expect(await errorCodeOf(() => dataset.match('http://e/a'))).toBe('INVALID_TERM');
    expect(dataset.changes()).toEqual(NONE);
  });
});

describe('save', () => {
  test("is one commit, and leaves others' edits alone", async () => {
    const other = quad(ex.other, ex.p, ex.o);
    const { store, dataset } = await open([A, B]);
    await store.remove(B);
    await store.insert(other);
    const { revision } = await store.stats();
    expect(await dataset.delete(A).add(B).add(C).save(store)).toBe(2);
    await expectStored(store, [C, other]);
    expect((await store.stats()).revision).toBe(revision + 1);
  });

  test('does not repeat what it has saved', async () => {
    const { store, dataset } = await open();
    await dataset.add(B).save(store);
    expect(dataset.changes()).toEqual(NONE);
    await store.remove(B);
    expect(await dataset.save(store)).toBe(0);
    await dataset.delete(A).save(store);
    await expectStored(store, []);
  });

  test('keeps the edits that are made while it runs', async () => {
    const { store, dataset } = await open();
    const saving = dataset.delete(A).add(B).save(store);
    dataset.add(A).delete(B).add(C);
    await saving;
    await expectStored(store, [B]);
    expect(dataset.changes()).toEqual({ added: [A, C], removed: [B] });
    await Promise.all([dataset.save(store), dataset.delete(C).save(store)]);
    await expectStored(store, [A]);
    expect(dataset.changes()).toEqual(NONE);
  });

  test('keeps the changes when it fails, and writes none of them', async () => {
    const { store, dataset } = await open();
    const bad = quad(namedNode('relative'), ex.p, ex.o);
    dataset.delete(A).add(bad);
    expect(await errorCodeOf(dataset.save(store))).toBe('INVALID_TERM');
    await store.transaction(async (tx) => expect(await errorCodeOf(dataset.save(tx))).toBe('INVALID_TERM'));
    await expectStored(store, [A]);

    const closed = await openTestStore();
    await closed.close();
    expect(await errorCodeOf(dataset.delete(bad).add(B).save(closed))).toBe('CLOSED');
    await dataset.save(store);
    await expectStored(store, [B]);
  });

  test('in a transaction counts only once that is committed', async () => {
    const { store, dataset } = await open();
    dataset.delete(A).add(B);
    const failing = store.transaction(async (tx) => {
      await dataset.save(tx);
      await expectStored(tx, [B]);
      throw new Error('No');
    });
    await expect(failing).rejects.toThrow('No');
    expect(dataset.changes()).toEqual({ added: [B], removed: [A] });

    await store.transaction(async (tx) => {
      await dataset.save(tx);
      void dataset.delete(B).add(C).save(tx.graph());
    });
    await expectStored(store, [C]);
    expect(dataset.changes()).toEqual(NONE);
  });

  test('fails a transaction that does not handle its failure, and is refused after one', async () => {
    const { store, dataset } = await open();
    dataset.add(quad(literal('subject'), ex.p, ex.o));
    expect(await errorCodeOf(store.transaction((tx) => void dataset.save(tx)))).toBe('INVALID_TERM');
    const { tx } = await store.transaction((tx) => ({ tx }));
    expect(await errorCodeOf((await toDataset([])).add(B).save(tx))).toBe('CLOSED');
  });

  test("behind a transaction that is rolled back has that one's changes too", async () => {
    const { store, dataset } = await open([]);
    const [saved, release] = [gate(), gate()];
    const failing = store.transaction(async (tx) => {
      await dataset.add(A).save(tx);
      saved.open();
      await release.passed;
      throw new Error('No');
    });
    await saved.passed;
    const saving = dataset.add(B).save(store);
    release.open();
    await Promise.all([expect(failing).rejects.toThrow('No'), saving]);
    await expectStored(store, [A, B]);
  });

  test('refuses what cannot be written to', async () => {
    const { store, dataset } = await open();
    const snapshot = await store.snapshot();
    for (const target of [undefined, {}, snapshot, snapshot.graph(), store.unionGraph()])
      expect(await errorCodeOf(dataset.save(target))).toBe('INVALID_ARGUMENT');
    await snapshot.close();
  });
});

describe('blank nodes', () => {
  test('of another factory are new ones at each page load, and stay the same from save to save', async () => {
    const { store } = await open([quad(blankNode('b0'), ex.p, literal('stored'))]);
    for (const visit of ['first', 'second']) {
      const dataset = await toDataset(store.quadsMatching(null, ex.q));
      const draft = quad(n3.blankNode('b0'), ex.q, literal('draft'));
      await dataset.add(draft).save(store);
      dataset.delete(draft).add(quad(n3.blankNode('b0'), ex.q, literal(visit)));
      await dataset.add(quad(ex(visit), ex.says, draft)).save(store);
      const { object } = await store.quadsMatching(ex(visit)).first();
      expect(await shown(store.objects(object.subject))).toEqual([show(literal(visit))]);
    }
    expect(await store.subjects(null, [ex.p, ex.q]).count()).toBe(3);
  });

  test('of the dataset keep their labels, whichever factory repeats them', async () => {
    const [node, graph, quoted] = ['b0', 'b1', 'b2'].map(blankNode);
    const { store, dataset } = await open([quad(node, ex.p, quad(quoted, ex.p, ex.o), graph)]);
    await dataset.add(quad(n3.blankNode('b0'), ex.q, n3.blankNode('b2'), n3.blankNode('b1'))).save(store);
    expect(await store.contains(node, ex.q, quoted, graph)).toBe(true);
  });

  test('that Sixfold made keep their labels outside the dataset too', async () => {
    const { store, dataset } = await open([]);
    await store.load('[] <urn:p> 1 . _:b0 <urn:p> 2 .');
    await store.insert(blankNode(), ex.p, 3);
    await store.update(`INSERT { [] <urn:p> 4 . ?a <urn:p> 5 . ?b <urn:p> 6 }
      WHERE { BIND(BNODE() AS ?a) BIND(BNODE("b") AS ?b) }`);
    for await (const subject of store.subjects()) dataset.add(quad(subject, ex.q, ex.o));
    expect(await dataset.save(store)).toBe(6);
    expect(await store.subjects().count()).toBe(6);
  });
});

describe('graphs', () => {
  const stored = [A, inGraph(A, ex.g)];

  test("a graph's triples go back to it, even if it had none", async () => {
    const { store } = await open(stored);
    const dataset = await toDataset(store.graph(ex.g).triplesMatching().limit(5));
    await dataset.delete(A).add(B).add(inGraph(C, ex.other)).save(store);
    await (await toDataset(store.graph(ex.empty).triplesMatching())).add(C).save(store);
    await expectStored(store, [A, inGraph(B, ex.g), inGraph(C, ex.other), inGraph(C, ex.empty)]);
  });

  test("a union's triples need a graph to be saved to", async () => {
    const { store } = await open(stored);
    const dataset = (await toDataset(store.unionGraph().triplesMatching())).delete(A);
    expect(await errorCodeOf(dataset.save(store))).toBe('INVALID_ARGUMENT');
    await dataset.save(store.graph(ex.g));
    await expectStored(store, [A]);
  });

  test("a graph takes triples and its own quads, and refuses another's", async () => {
    const { store, dataset } = await open(stored);
    dataset.delete(stored[1]).add(B);
    expect(await errorCodeOf(dataset.save(store.graph(ex.other)))).toBe('INVALID_ARGUMENT');
    await dataset.save(store.graph(ex.g));
    await expectStored(store, [A, inGraph(B, ex.g)]);
  });
});
