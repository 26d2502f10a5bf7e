import { literal, quad, range, rdf, rdfs, toTerm } from 'sixfold';
import { collection, layout, required, self } from 'sixfold/layout';
import { evictRemotes } from 'sixfold/sync';
import { describe, expect, it } from 'vitest';
import { eventually, observed } from '../live/observe.js';
import { errorCodeOf, ex, openTestStore, times } from '../open-test-store.js';
import { linesOf, nameOf, quadsOf } from './names.js';

async function storeOf(lines, options) {
  const store = await openTestStore(options);
  await store.insertAll(quadsOf(...lines));
  return store;
}

const namesOf = async (results) => (await results.toArray()).map(nameOf).sort();
const chain = (length) => times(length, (at) => `n${at} p n${at + 1}`);

describe('an inferred reader', () => {
  it('puts a triple into the graph of its data, wherever the axioms are, and stores nothing', async () => {
    const store = await storeOf([
      'Book subClassOf Work schema',
      'a type Book g',
      'a type Work g',
      'b type Book',
    ]);
    const before = await store.stats();
    expect(linesOf(await store.inferred().quadsMatching(null, rdf.type, ex.Work).toArray())).toEqual([
      'a type Work g',
      'b type Work default',
    ]);
    expect(await store.inferred().contains(ex.b, rdf.type, ex.Work)).toBe(true);
    expect(await store.contains(ex.b, rdf.type, ex.Work)).toBe(false);
    expect(await store.stats()).toMatchObject({
      quads: before.quads,
      terms: before.terms,
      revision: before.revision,
    });
  });

  it('cannot be written to', async () => {
    const inferred = (await openTestStore()).inferred();
    expect([inferred.insert, inferred.update, inferred.graph().insert]).toEqual([
      undefined,
      undefined,
      undefined,
    ]);
    const things = collection(inferred, layout({ type: ex.A }, { id: self() }));
    const refusal = (text) => ({ code: 'INVALID_ARGUMENT', message: expect.stringContaining(text) });
    await expect(things.put({ id: 'urn:a' })).rejects.toMatchObject(refusal('inferred()'));
    await expect(evictRemotes(inferred, { maxGraphs: 0 })).rejects.toMatchObject(refusal('takes a store'));
  });

  it('gives predicates that the store has never held', async () => {
    const store = await storeOf(['p domain A', 'a p b', 'A equivalentClass B', 'p equivalentProperty q']);
    const inferred = store.inferred();
    expect(await namesOf(inferred.objects(ex.a, rdf.type))).toEqual(['A', 'B']);
    expect(await namesOf(inferred.predicates(ex.A))).toEqual(['equivalentClass', 'subClassOf']);
    await store.insert(ex.c, ex.other, ex.d);
    expect(await namesOf(inferred.predicates(ex.a))).toEqual(['p', 'q', 'type']);
  });

  it('follows a chain across graphs only where they are read as one', async () => {
    const inferred = (
      await storeOf(['p type TransitiveProperty', 'a p b g', 'b p c h', 'c p d i'])
    ).inferred();
    expect(await namesOf(inferred.objects(ex.a, ex.p))).toEqual(['b']);
    expect(await namesOf(inferred.unionGraph([ex.g, ex.h]).objects(ex.a, ex.p))).toEqual(['b', 'c']);
    const reaches = (from) =>
      inferred.ask(`ASK ${from} { :a :p :d }`, { prefixes: { '': ex }, unionDefaultGraph: true });
    expect([await reaches(''), await reaches('FROM :g FROM :i')]).toEqual([true, false]);
  });

  it('follows a long chain from either end, and a long cycle of classes', async () => {
    const classes = times(300, (at) => `C${at} subClassOf C${(at + 1) % 300}`);
    const inferred = (
      await storeOf(['p type TransitiveProperty', ...chain(300), ...classes, 'a type C7'])
    ).inferred();
    expect(await inferred.count(ex.n10, ex.p)).toBe(290);
    expect(await inferred.count(null, ex.p, ex.n200)).toBe(200);
    expect(await inferred.count(null, ex.p)).toBe((300 * 301) / 2);
    expect(await inferred.count(ex.a, rdf.type)).toBe(300);
  });

  it('refuses a closure beyond limits.queryBytes, but answers a query that starts from one end', async () => {
    const lines = ['p type TransitiveProperty', ...chain(400), 'n390 type Start'];
    const inferred = (await storeOf(lines, { limits: { queryBytes: 200_000 } })).inferred();
    expect(await errorCodeOf(inferred.count(null, ex.p))).toBe('LIMIT');
    const rows = inferred.select('SELECT * { ?s :p ?o ; a :Start }', { prefixes: { '': ex } });
    expect(await rows.count()).toBe(10);
  });

  it('reads a large store a part at a time, each quad once and in order', async () => {
    const size = 6000;
    const data = times(size, (at) => [
      `${at % 2 ? '_' : ''}n${at} p m${at} g${at % 2}`,
      `n${at} r "${at} g0`,
    ]).flat();
    // The whole closure would not fit.
    const limits = { queryBytes: 32 * 4 * size };
    const inferred = (
      await storeOf(['p inverseOf q', 'p domain A', 'r subPropertyOf s', ...data], { limits })
    ).inferred();
    const all = 5 * size + 4;
    expect(await inferred.count()).toBe(all);
    expect(await inferred.unionGraph().count()).toBe(all);
    expect(await inferred.count(null, null, null, [ex.g0, ex.g1])).toBe(all - 4);
    expect(await inferred.graph(ex.g0).count()).toBe(3.5 * size);
    expect(await namesOf(inferred.graph(ex.g0).predicates())).toEqual(['p', 'q', 'r', 's', 'type']);
    expect(await inferred.objects().count()).toBe(3 * size + 4);
    expect(await namesOf(inferred.graphNames())).toEqual(['default', 'g0', 'g1']);
  });

  it('orders and filters by the values of subproperties', async () => {
    const store = await storeOf(['size subPropertyOf rank', 'Book subClassOf Work']);
    await store.insertAll(
      times(200, (at) => [
        quad(ex(`w${at}`), rdf.type, ex.Book),
        quad(ex(`w${at}`), at % 2 ? ex.size : ex.rank, toTerm(at)),
      ]).flat(),
    );
    const inferred = store.inferred();
    const prefixes = { '': ex };
    const Work = layout({ type: ex.Work }, { id: self(), rank: required(ex.rank, 'integer') });
    const top = await collection(inferred, Work).all().orderBy('rank', 'desc').limit(3).toArray();
    expect(top.map(({ rank }) => rank)).toEqual([199, 198, 197]);
    const rows = await inferred
      .select('SELECT ?r { ?s :rank ?r } ORDER BY DESC(?r) LIMIT 3', { prefixes })
      .toArray();
    expect(rows.map(({ r }) => r.value)).toEqual(['199', '198', '197']);
    expect(await inferred.select('SELECT * { ?s :rank ?r FILTER(?r > 195) }', { prefixes }).count()).toBe(4);
    expect(await inferred.count(null, ex.rank, range({ gt: 195 }))).toBe(4);
    expect(await inferred.count(null, null, range({ gt: 195 }))).toBe(6);
  });

  it('keeps to its snapshot or transaction', async () => {
    const store = await storeOf(['Book subClassOf Work', 'a type Book']);
    const works = (reader) => namesOf(reader.inferred().subjects(null, rdf.type, ex.Work));
    const snapshot = await store.snapshot();
    await store.transaction(async (tx) => {
      await tx.insertAll(quadsOf('Film subClassOf Work', 'b type Film'));
      expect(await works(tx)).toEqual(['a', 'b']);
      await tx.remove(ex.Book, rdfs.subClassOf, ex.Work);
      expect(await works(tx)).toEqual(['b']);
    });
    await store.compact();
    expect([await works(snapshot), await works(store)]).toEqual([['a'], ['b']]);
    await snapshot.close();
  });

  it('dumps what it sees, and searches what is stored', async () => {
    const store = await storeOf(['title subPropertyOf label']);
    await store.insert(ex.a, ex.title, 'Dune');
    await store.createTextIndex();
    expect(await store.inferred().dumpToString({ format: 'n-quads' })).toContain(
      '<http://e/a> <http://e/label> "Dune"',
    );
    expect(await store.inferred().search('dune').count()).toBe(1);
  });

  it('gives a literal or a triple term no triples of its own', async () => {
    const store = await storeOf(['p inverseOf q', 'p range A']);
    await store.insertAll(
      [literal('x'), quad(ex.a, ex.r, ex.b), ex.b].map((object) => quad(ex.a, ex.p, object)),
    );
    expect(await namesOf(store.inferred().subjects(null, [ex.q, rdf.type]))).toEqual(['b']);
  });
});

describe('its subscriptions', () => {
  it('run again only for commits that entail something for them', async () => {
    const store = await storeOf(['Book subClassOf Work', 'p type TransitiveProperty', 'a type Book']);
    const { calls, reaches } = await observed(store.inferred().select('SELECT ?s { ?s a <http://e/Work> }'));
    await store.insertAll(quadsOf('a p b', 'b type Film', 'c type Book g'));
    await store.insert(ex.a, ex.title, 'Dune');
    await store.insertAll(quadsOf('d type Book'));
    await reaches(2);
    expect(calls.map((rows) => rows.length)).toEqual([1, 2]);
    expect((await store.stats()).subscriptionReruns).toBe(1);
  });

  it('keep the objects that a commit leaves alone', async () => {
    const store = await storeOf(['Book subClassOf Work', 'size subPropertyOf rank']);
    await store.insertAll(quadsOf('a type Book', 'a size "1', 'b type Book', 'b size "2'));
    const Work = layout({ type: ex.Work }, { id: self(), rank: required(ex.rank, 'integer') });
    const { calls, reaches } = await observed(collection(store.inferred(), Work).all().orderBy('rank'));
    await store.update('DELETE DATA { :b :size 2 }; INSERT DATA { :b :size 0 }', { prefixes: { '': ex } });
    await reaches(2);
    expect(calls[1].map(({ rank }) => rank)).toEqual([0, 1]);
    expect(calls[1][1]).toBe(calls[0][0]);
  });

  it('follow another connection, a large commit, and the end of the others', async () => {
    const store = await storeOf(['Book subClassOf Work']);
    const other = await openTestStore({ name: store.name });
    const count = () => observed(store.inferred().quadsMatching(null, rdf.type, ex.Work).count());
    (await count()).stop();
    const [first, second] = [await count(), await count()];
    first.stop();
    await other.insertAll(quadsOf(...times(5000, (at) => `b${at} type Book`)));
    await eventually(() => expect(second.calls.at(-1)).toBe(5000));
    await other.removeMatching();
    await eventually(() => expect(second.calls.at(-1)).toBe(0));
    expect(first.calls).toEqual([0]);
  });
});
