// What a store must do in every browser. Each case gets a new store, and `open` for more connections to it.
import { createHistory } from '/dist/history.js';
import * as inThread from '/dist/in-thread.js';
import * as sixfold from '/dist/index.js';
import { collection, layout, list, optional, required, self } from '/dist/layout.js';
import { fails, isSound, same, until } from '../assertions.js';
import { ALL_KINDS, ex, holds, numbered, PLAIN_TRIPLES } from './fixtures.js';

const { any, fromTerm, literal, quad, range, toTerm } = sixfold;
const prefixes = { '': 'http://e/' };
const values = async (results) => (await results.toArray()).map(({ value }) => value).sort();

const roundTrip = (format, quads) => async (store) => {
  await store.insertAll(quads);
  const file = await new Response(store.dump({ format, prefixes: { e: 'http://e/' } })).blob();
  await store.removeMatching();
  same(await store.load(file, { format, blankNodes: 'keep' }), quads.length);
  await holds(store.quadsMatching(), quads);
};
const inDefaultGraph = ALL_KINDS.filter(({ graph }) => graph.termType === 'DefaultGraph');

export const CASES = {
  async 'gives back every kind of term, from the log and from pages'(store, open) {
    same(await store.insertAll(ALL_KINDS.slice(0, 9)), 9);
    await holds((await open()).quadsMatching(), ALL_KINDS.slice(0, 9));
    same(await store.insertAll(ALL_KINDS), ALL_KINDS.length - 9);
    const cold = await open();
    await holds(cold.quadsMatching(), ALL_KINDS);
    for (const one of ALL_KINDS) same(await cold.contains(one), true);
  },

  async 'converts native values both ways'(store) {
    const natives = ['text', 42, 2n ** 70n, 0.1, -Infinity, true, new Date('2001-02-03T04:05:06.007Z')];
    const typed = (value) => `${typeof value} ${value.toJSON?.() ?? value}`;
    for (const [at, value] of natives.entries()) {
      await store.insert(ex(at), ex('p'), value);
      same(typed(fromTerm(await store.objects(ex(at)).first())), typed(value));
    }
  },

  async 'answers all sixteen patterns'(store) {
    const digit = (n, place) => ex(Math.floor(n / 3 ** place) % 3);
    const quads = Array.from({ length: 60 }, (_, n) => quad(...[0, 1, 2, 3].map((at) => digit(n, at))));
    await store.insertAll(quads);
    const positions = ['subject', 'predicate', 'object', 'graph'];
    for (let bound = 0; bound < 16; bound++) {
      const pattern = positions.map((name, at) => (bound & (1 << at) ? quads[46][name] : null));
      const expected = quads.filter((one) =>
        pattern.every((term, at) => !term || term.equals(one[positions[at]])),
      );
      await holds(store.quadsMatching(...pattern), expected);
      same(await store.count(...pattern), expected.length);
    }
    await holds(store.graphNames(), [ex(0), ex(1), ex(2)]);
  },

  async 'runs every matcher'(store) {
    const { and, hasDatatype, hasLanguage, not, ofKind, oneOf, or, startsWith, tripleMatching, xsd } =
      sixfold;
    const [one, half, ten, day] = [1, 2.5, 10, new Date('2020-05-01')].map((value) => toTerm(value));
    const [english, french, triple] = [
      literal('apple', 'en-gb'),
      literal('pomme', 'fr'),
      quad(ex('a'), ex('b'), ten),
    ];
    const objects = [one, half, ten, day, english, french, triple, ex('iri')];
    await store.insertAll(objects.map((object) => quad(ex('s'), ex('p'), object)));
    for (const [matcher, expected] of [
      [any, objects],
      [oneOf(one, french, ex('absent')), [one, french]],
      [[], []],
      [ofKind('NamedNode'), [ex('iri')]],
      [hasDatatype(xsd.integer), [one, ten]],
      [hasLanguage('en'), [english]],
      [range({ gt: 1, lte: 10 }), [half, ten]],
      [range({ gte: new Date('2020-01-01') }), [day]],
      [startsWith('app'), [english]],
      [tripleMatching(ex('a'), any, range({ gt: 5 })), [triple]],
      [and(hasLanguage('*'), not(english)), [french]],
      [or(one, ofKind('Quad')), [one, triple]],
      [({ value }) => value.endsWith('mme'), [french]],
    ]) {
      await holds(store.objects(any, any, matcher), expected);
    }
  },

  async 'makes every kind of write'(store) {
    const quads = numbered(5000, ex('g'));
    same([await store.insert(quads[0]), await store.insert(quads[0])], [true, false]);
    same([await store.remove(quads[0]), await store.remove(quads[0])], [true, false]);
    same(await store.insertAll(quads), 5000);
    same(await store.graph(ex('copy')).insertAll(store.graph(ex('g')).triplesMatching()), 5000);
    same(await store.unionGraph().count(), 5000);
    same(await store.removeAll(quads.slice(4000)), 1000);
    same(await store.removeMatching(any, any, range({ lt: 1000 })), 2000);
    same(await store.retainMatching(any, any, any, ex('g')), 4000);
    await holds(store.quadsMatching(), quads.slice(1000, 4000));
  },

  async 'checkpoints a long log'(store, open) {
    const quads = numbered(600);
    for (const one of quads) await store.insert(one);
    same((await store.stats()).logRecords < 512, true, 'a shortened log');
    await holds((await open()).quadsMatching(), quads);
  },

  async 'commits a transaction whole or not at all'(store) {
    const mistake = new Error('on purpose');
    const failed = store.transaction(async (tx) => {
      await tx.insertAll(numbered(5000));
      same([await tx.count(), await store.count()], [5000, 0]);
      throw mistake;
    });
    same((await failed.catch((error) => error)) === mistake, true, "the app's own error");
    same(await store.count(), 0);
    const ended = await store.transaction(async (tx) => {
      await tx.insertAll(numbered(2));
      await fails('SYNTAX', tx.load('<http://e/a> <http://e/b> 1. broken', { format: 'turtle' }));
      await fetch('/');
      await tx.remove(numbered(2)[1]);
      return tx;
    });
    await fails('CLOSED', ended.count());
    await holds(store.quadsMatching(), numbered(1));
  },

  async 'runs the transactions of two connections in turn'(store, open) {
    const count = async (connection) => {
      for (let n = 0; n < 20; n++)
        await connection.transaction(async (tx) => tx.insert(ex('s'), ex('p'), await tx.count()));
    };
    await Promise.all([store, await open()].map(count));
    same(await store.transaction((tx) => tx.count()), 40);
  },

  async 'keeps a snapshot through a compaction by another connection'(store, open) {
    await store.insertAll(numbered(3000));
    const snapshot = await (await open({ cacheBytes: 1 })).snapshot();
    await store.removeMatching();
    await store.compact();
    await holds(snapshot.quadsMatching(), numbered(3000));
    await snapshot.close();
    await fails('CLOSED', snapshot.count());
  },

  async 'compacts into less space'(store, open) {
    await store.insertAll(numbered(5000));
    await store.removeMatching(any, any, ({ value }) => value % 10 !== 0);
    const before = await store.stats();
    await store.compact();
    const after = await store.stats();
    same(
      [after.storedBytes < before.storedBytes, after.terms, after.revision],
      [true, 1001, before.revision],
    );
    await holds(
      (await open()).quadsMatching(),
      numbered(5000).filter((_, n) => n % 10 === 0),
    );
  },

  'dumps and loads N-Triples': roundTrip('ntriples', inDefaultGraph),
  'dumps and loads N-Quads': roundTrip('nquads', ALL_KINDS),
  'dumps and loads Turtle': roundTrip('turtle', inDefaultGraph),
  'dumps and loads TriG': roundTrip('trig', ALL_KINDS),
  'dumps and loads JSON-LD': roundTrip('jsonld', [...PLAIN_TRIPLES, ...numbered(3, ex('g'))]),
  'dumps and loads RDF/XML': roundTrip('rdfxml', PLAIN_TRIPLES),

  async 'loads every kind of input'(store) {
    const text = '<http://e/s> <http://e/p> "é😀" .\n';
    const bytes = new TextEncoder().encode(text);
    const gzipped = new Blob([text]).stream().pipeThrough(new CompressionStream('gzip'));
    async function* byteByByte() {
      for (const byte of bytes) yield Uint8Array.of(byte);
    }
    const response = new Response(text, { headers: { 'content-type': 'text/turtle' } });
    for (const input of [text, bytes, new File([text], 'a.nt'), response, gzipped, byteByByte()]) {
      same(await store.load(input), 1);
      same(await store.remove(ex('s'), ex('p'), 'é😀'), true);
    }
  },

  async 'answers SPARQL queries and makes updates'(store) {
    const update = (text) => store.update(text, { prefixes });
    const select = async (text, bindings) =>
      (await store.select(text, { prefixes, bindings }).toArray()).map(({ x }) => x?.value);
    await update(`INSERT DATA { :a :knows :b; :age 30; :name "Ada". :b :knows :c; :age 12.5.
      GRAPH :g { :c :says <<( :a :age 31 )>> } }`);
    same(await select('SELECT ?x { :a :knows+ ?x } ORDER BY DESC(?x)'), ['http://e/c', 'http://e/b']);
    same(await select('SELECT (SUM(?n) AS ?x) { ?s :age ?n }'), ['42.5']);
    same(await select('SELECT ?x { ?x :age ?n FILTER(?n < $most) }', { most: 20 }), ['http://e/b']);
    same(await select('SELECT ?x { ?s :age ?n OPTIONAL { ?s :name ?x } } ORDER BY ?n'), [undefined, 'Ada']);
    same(await select('SELECT ?x { GRAPH ?g { :c :says <<( :a :age ?x )>> } }'), ['31']);
    for (const [expression, expected] of [
      ['REPLACE("Éa😀", "\\\\p{Lu}", "x")', 'xa😀'],
      ['STRLEN("a😀")', '2'],
      ['MD5("abc")', '900150983cd24fb0d6963f7d28e17f72'],
      ['HOURS("2020-01-01T23:00:00-05:00"^^<http://www.w3.org/2001/XMLSchema#dateTime>)', '23'],
      ['STRLEN(STRUUID())', '36'],
    ]) {
      same(await select(`SELECT (${expression} AS ?x) {}`), [expected], expression);
    }
    await update('DELETE { ?s :knows ?o } INSERT { ?o :knownBy ?s } WHERE { ?s :knows ?o; :age 30 }');
    same(await store.ask('ASK { :a :knows :b }', { prefixes }), false);
    await holds(store.construct('CONSTRUCT WHERE { ?s :knownBy ?o }', { prefixes }), [
      quad(ex('b'), ex('knownBy'), ex('a')),
    ]);
  },

  async 'searches text'(store, open) {
    await fails('NO_INDEX', store.search('a').toArray());
    await store.insert(ex('a'), ex('text'), 'Crème brûlée');
    await store.createTextIndex();
    await store.insert(ex('b'), ex('text'), 'Serve the tart with crème fraîche.');
    await store.insert(ex('c'), ex('text'), '東京の天気');
    const other = await open();
    const found = async (text, options) =>
      (await other.search(text, options).toArray()).map(({ quad }) => quad.subject.value.at(-1));
    same(await found('CREME'), ['a', 'b']);
    same(await found('creme fra', { prefix: true }), ['b']);
    same(await found('天気'), ['c']);
    await other.removeMatching(ex('a'));
    same(await found('creme'), ['b']);
  },

  async 'keeps a collection, and follows a page of it'(store, open) {
    const Task = layout(
      { type: ex('Task') },
      {
        id: self(),
        due: required(ex('due'), 'date'),
        title: optional(ex('title'), 'string'),
        steps: list(ex('steps'), 'string'),
      },
    );
    const all = Array.from({ length: 3000 }, (_, n) => ({
      id: `urn:task:${n}`,
      due: new Date(n),
      steps: ['b', 'a', 'b'],
    }));
    const tasks = collection(store, Task);
    same(await tasks.putAll(all), all.length);
    const byDue = collection(await open(), Task)
      .all()
      .orderBy('due');
    same(await byDue.toArray(), all);
    same(await byDue.after(all[9]).limit(2).toArray(), all.slice(10, 12));

    const pages = [];
    const stop = byDue.limit(2).subscribe((page) => pages.push(page));
    await until(() => pages.length === 1);
    await tasks.update(all[1].id, { title: 'new' });
    await until(() => pages.length === 2);
    stop();
    same([pages[1][0] === pages[0][0], pages[1][1].title], [true, 'new']);
  },

  async "follows another connection's commits"(store, open) {
    const [results, changes, errors] = [[], [], []];
    const onError = (error) => errors.push(String(error));
    store.onChange(({ added, removed }) => changes.push([added.length, removed.length]), onError);
    const stop = store.objects(any, ex('n')).subscribe((terms) => results.push(terms.length), onError);
    await until(() => results.length === 1);
    const other = await open();
    await other.insertAll(numbered(3000));
    await until(() => results.length === 2);
    await other.compact();
    await other.remove(numbered(1)[0]);
    await until(() => results.length === 3 && changes.length === 2);
    stop();
    same(
      { results, changes, errors },
      {
        results: [0, 3000, 2999],
        changes: [
          [3000, 0],
          [0, 1],
        ],
        errors: [],
      },
    );
  },

  async 'shares a store between a worker and the calling thread'(store) {
    await store.insertAll(numbered(2));
    const local = await inThread.openStore(store.name);
    await local.load('{ "@id": "http://e/s", "http://e/n": 2 }', { format: 'jsonld' });
    same(await values(local.objects()), ['0', '1', '2']);
    await local.close();
    await until(async () => (await store.count()) === 3);
  },

  async 'names the cause of each failure and changes nothing'(store) {
    await store.insertAll(numbered(1));
    same((await fails('SYNTAX', store.load('<http://e/a> <http://e/b> 1.\n?', { format: 'ttl' }))).line, 2);
    same((await fails('SYNTAX', store.ask('ASK {\n\n ?s }'))).line, 3);
    await fails('SYNTAX', store.load('{ "@id": ', { format: 'jsonld' }));
    await fails('SYNTAX', store.load('<rdf:RDF', { format: 'rdfxml' }));
    await fails('INVALID_TERM', store.insert(ex('s'), ex('p'), 'lone \uD800'));
    await fails('INVALID_TERM', store.insertAll([...numbered(5000), quad(literal('s'), ex('p'), ex('o'))]));
    await fails('INVALID_ARGUMENT', store.load('', { formt: 'turtle' }));
    await fails('LIMIT', store.insert(ex('s'), ex('p'), 'x'.repeat(2 ** 25 + 1)));
    await fails('NETWORK', store.load(await fetch('/absent')));
    const stop = new AbortController();
    const stalled = new ReadableStream({ pull: () => stop.abort() }, { highWaterMark: 0 });
    await fails('ABORTED', store.load(stalled, { format: 'turtle', signal: stop.signal }));
    await holds(store.quadsMatching(), numbered(1));
  },

  async 'undoes and redoes, around what another connection wrote'(store, open) {
    const history = createHistory(store, { mergeMs: 0 });
    await Promise.all([store.insertAll(numbered(3)), store.removeMatching(ex('s0'))]);
    same(history.status, { canUndo: true, canRedo: false });
    await (await open()).insert(ex('s1'), ex('n'), 'theirs');
    same([await history.undo(), await history.undo(), await history.undo()], [true, true, false]);
    same(await values(store.objects()), ['1', 'theirs']);
    await history.redo();
    same(await values(store.objects()), ['0', '1', '2', 'theirs']);
  },

  async 'runs a migration once, and is replaced by its own backup'(_, open) {
    const migrations = [
      (tx) => tx.insertAll([...ALL_KINDS, ...numbered(3000)]),
      (tx) => tx.load('[] a <urn:Seed>.'),
    ];
    const [store] = await Promise.all([open({ migrations }, 'migrated'), open({ migrations }, 'migrated')]);
    const file = await new Response(store.backup()).blob();
    await store.removeMatching();
    await fails('CORRUPT', sixfold.restoreStore('migrated', file.slice(0, -1), { replace: true }));
    const zipped = file.stream().pipeThrough(new CompressionStream('gzip'));
    same(await sixfold.restoreStore('migrated', zipped, { replace: true }), true);
    const restored = await open({ migrations }, 'migrated');
    same(await restored.count(), ALL_KINDS.length + 3001);
    await isSound(restored);
  },

  async 'reports a damaged page'(_, open) {
    const store = await open({}, 'damaged');
    await store.insertAll(numbered(3000));
    await isSound(store);
    const result = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await result(indexedDB.open('sixfold:damaged'));
    const cursor = await result(database.transaction('pages', 'readwrite').objectStore('pages').openCursor());
    await result(cursor.update(cursor.value.map((byte, at) => (at === 5 ? byte ^ 1 : byte))));
    database.close();
    same((await store.verify()).ok, false);
    await fails('CORRUPT', (await open({}, 'damaged')).compact());
  },

  async 'closes when it is deleted'(_, open) {
    const store = await open({}, 'deleted');
    await store.insertAll(numbered(3));
    await sixfold.deleteStore('deleted');
    await fails('CLOSED', store.insert(ex('s'), ex('p'), 1));
    same(await (await open({}, 'deleted')).count(), 0);
  },
};
