import { describe, expect, it } from 'vitest';
import { errorCodeOf, times, TINY } from '../open-test-store.js';
import { E, quadsIn, rowsOf, storeOf } from './ask-store.js';

const contentOf = (reader) => quadsIn(reader.quadsMatching());

describe('an update', () => {
  it('takes a blank node in WHERE as a variable', async () => {
    const store = await storeOf(':a :p :b.');
    await store.update('INSERT { ?s :seen true } WHERE { ?s :p [] }', E);
    expect(await contentOf(store)).toEqual([':a :p :b', ':a :seen true']);
  });

  it('finds all solutions, then deletes, then inserts', async () => {
    const store = await storeOf(':a :n 1, 2, 3.');
    await store.update('DELETE { :a :n ?n } INSERT { :a :n ?m } WHERE { :a :n ?n BIND(?n + 1 AS ?m) }', E);
    expect(await contentOf(store)).toEqual([':a :n 2', ':a :n 3', ':a :n 4']);
  });

  it('is one commit, in which each step sees those before it', async () => {
    const store = await storeOf(':a :p 1.');
    const { revision } = await store.stats();
    await store.update('MOVE DEFAULT TO :g; INSERT { ?s :q ?o } WHERE { GRAPH :g { ?s :p ?o } }', E);
    expect(await contentOf(store)).toEqual([':a :p 1 :g', ':a :q 1']);
    expect(await store.stats()).toMatchObject({ revision: revision + 1 });
  });

  it('makes new blank nodes for each solution and each request', async () => {
    const store = await storeOf(':a :p 1, 2.');
    for (const text of times(2, () => 'INSERT { _:x :q ?o } WHERE { :a :p ?o }; INSERT DATA { _:y :q 0 }')) {
      await store.update(text, E);
    }
    expect(await rowsOf(store, 'SELECT (COUNT(DISTINCT ?s) AS ?n) { ?s :q ?o }')).toEqual(['6']);
  });

  it.each([
    ['CREATE GRAPH :g', 'INVALID_ARGUMENT'],
    ['COPY :absent TO :g', 'INVALID_ARGUMENT'],
    ['LOAD :document', 'NETWORK'],
    ['INSERT DATA { ?s :p 1 }', 'SYNTAX'],
  ])('leaves nothing if its last step is %s', async (step, code) => {
    const store = await storeOf(':a :p 1. :g { :a :p 2 }', { tuning: TINY });
    const { revision, terms, quads } = await store.stats();
    const many = times(200, (n) => `:s${n} :p "new ${n}".`).join(' ');
    expect(await errorCodeOf(store.update(`CLEAR DEFAULT; INSERT DATA { ${many} }; ${step}`, E))).toBe(code);
    expect(await contentOf(store)).toEqual([':a :p 1', ':a :p 2 :g']);
    expect(await store.stats()).toMatchObject({ revision, terms, quads });
    expect(await store.verify()).toEqual({ ok: true, problems: [] });
  });

  it('is hidden from a snapshot, which has no update of its own', async () => {
    const store = await storeOf(':a :p 1.');
    const snapshot = await store.snapshot();
    await store.update('DELETE WHERE { :a :p ?o }; INSERT DATA { :a :p 2 }', E);
    expect(await rowsOf(snapshot, 'SELECT ?o { :a :p ?o }')).toEqual(['1']);
    expect(await rowsOf(store, 'SELECT ?o { :a :p ?o }')).toEqual(['2']);
    expect(snapshot.update).toBeUndefined();
    await snapshot.close();
  });
});

describe('an update in a transaction', () => {
  it('is seen by its queries, and by no others until the commit', async () => {
    const store = await storeOf(':a :p 1.');
    await store.transaction(async (tx) => {
      await tx.update('INSERT DATA { :a :p 2 }', E);
      expect(await rowsOf(tx, 'SELECT ?o { :a :p ?o }')).toEqual(['1', '2']);
      expect(await rowsOf(store, 'SELECT ?o { :a :p ?o }')).toEqual(['1']);
    });
    expect(await store.count()).toBe(2);
  });

  it('is undone alone, with all of its steps, if it fails', async () => {
    const store = await storeOf(':a :p 1.');
    await store.transaction(async (tx) => {
      await tx.update('INSERT DATA { :a :p 2 }', E);
      expect(await errorCodeOf(tx.update('CLEAR ALL; INSERT DATA { :a :p 3 }; LOAD :document', E))).toBe(
        'NETWORK',
      );
      await tx.update('INSERT DATA { :a :p 4 }', E);
    });
    expect(await contentOf(store)).toEqual([':a :p 1', ':a :p 2', ':a :p 4']);
    expect(await store.verify()).toEqual({ ok: true, problems: [] });
  });
});
