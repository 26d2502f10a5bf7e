import { defaultGraph, literal, namedNode, quad } from 'sixfold';
import { describe, expect, it } from 'vitest';
import { eventually, observed } from '../live/observe.js';
import { Random } from '../model/random.js';
import { errorCodeOf, ex, openTestStore, times, TINY } from '../open-test-store.js';

const prefixes = { '': 'http://e/', text: 'http://jena.apache.org/text#' };

const short = (term) => term?.value.replace('http://e/', '') ?? '-';

/** The rows as lines, in the order of the result. */
async function run(reader, query, options) {
  const results = reader.select(query, { prefixes, ...options });
  const variables = await results.variables();
  return (await results.toArray()).map((row) => variables.map((name) => short(row[name])).join(' '));
}

const sorted = async (...parts) => (await run(...parts)).sort();

async function library(options) {
  const store = await openTestStore(options);
  await store.load(
    `PREFIX : <http://e/>
    :a a :Book ; :title "Dune" ; :body "Sand, and a dune worm" .
    :b a :Book ; :title "Dune Messiah" .
    :c a :Film ; :title "La dune"@fr ; :about "worm" .
    :d a :Book ; :title "Dunes of the world" .
    :g { :e :title "Dune" . :f :title "A long walk over the dune" . :a :title "Dune" }
    :h { :i :title "One more dune" }`,
    { format: 'trig' },
  );
  await store.createTextIndex();
  return store;
}

describe('text:query', () => {
  it('has one solution for each triple with the words', async () => {
    const store = await library();
    expect(await sorted(store, 'SELECT * { ?s text:query "DUNE" }')).toEqual(['a', 'a', 'b', 'c']);
    expect(await sorted(store, 'SELECT * { ?s text:query "worm dune" }')).toEqual(['a']);
    expect(await sorted(store, 'SELECT * { ?s text:query "" }')).toEqual([]);
  });

  it('gives the scores and the order of search', async () => {
    const store = await library();
    const hits = await store.search('dune', { graph: defaultGraph() }).toArray();
    expect(await run(store, 'SELECT * { (?s ?score ?text) text:query "dune" }')).toEqual(
      hits.map(({ quad, score }) => `${short(quad.subject)} ${score} ${quad.object.value}`),
    );
    const query = 'SELECT ?s { (?s ?score) text:query "dune" FILTER(?score >= ?bar) } ORDER BY ?score';
    expect(await run(store, query, { bindings: { bar: hits[0].score } })).toEqual(['a']);
  });

  it.each([
    ['?s text:query (:title "dune")', ['a', 'b', 'c']],
    ['?s text:query (:body :about "worm")', ['a', 'c']],
    ['?s text:query (:unknown "dune")', []],
    ['?s text:query (:title "dun*")', ['a', 'b', 'c', 'd']],
    ['?s text:query "dune mes* "', ['b']],
    ['?s text:query ("dune" 1)', ['a']],
    ['?s text:query ("dune" 0)', []],
    ['?s text:query "dune"@fr', ['c']],
    ['?s text:query ("dune" 5 "lang:fr")', ['c']],
    ['(?s) text:query ("messiah")', ['b']],
    ['(?s [] "Dune") text:query "dune"', ['a']],
    ['(?s [] [] [] :body) text:query "dune"', ['a']],
    ['(?s [] ?s) text:query "dune"', []],
    ['?s text:query "dune", "worm" ; a :Film', ['c']],
    [':b text:query "dune" ; a ?s', ['Book']],
    [':d text:query "dune" ; a ?s', []],
    [':unknown text:query "dune" . ?s a :Film', []],
    ['?s a :Book FILTER NOT EXISTS { ?s text:query "dune" }', ['d']],
    ['?s a :Book MINUS { ?s text:query "messiah" }', ['a', 'd']],
    ['{ ?s text:query "messiah" } UNION { ?s text:query "world" }', ['b', 'd']],
    ['VALUES ?s { :b :c } ?s text:query ("dune" 1)', []],
  ])('%s', async (pattern, expected) => {
    for (const tuning of [undefined, { optimizesQueries: false }])
      expect(await sorted(await library({ tuning }), `SELECT ?s { ${pattern} }`)).toEqual(expected);
  });

  it('searches the active graph', async () => {
    const store = await library();
    const titles = '?s text:query (:title "dune")';
    expect(await sorted(store, `SELECT * { GRAPH :g { ${titles} } }`)).toEqual(['a', 'e', 'f']);
    expect(await sorted(store, `SELECT * { GRAPH ?g { ${titles} } }`)).toEqual(['g a', 'g e', 'g f', 'h i']);
    expect(await sorted(store, `SELECT * FROM NAMED :h { GRAPH ?g { ${titles} } }`)).toEqual(['h i']);
    expect(await sorted(store, `SELECT * FROM :g FROM :h { ${titles} }`)).toEqual([...'aefi']);
    expect(await sorted(store, `SELECT * { ${titles} }`, { unionDefaultGraph: true })).toEqual([...'abcefi']);
    expect(await sorted(store, 'SELECT ?g ?s { GRAPH ?g { ?s text:query ("dune" 1) } }')).toEqual([
      'g a',
      'h i',
    ]);
    expect(
      await sorted(store, 'SELECT ?g { (:a [] [] ?g) text:query (:title "dune") }', {
        unionDefaultGraph: true,
      }),
    ).toEqual(['-', 'g']);
  });

  it('takes its arguments from bindings, as text', async () => {
    const store = await library();
    const query = 'SELECT ?s { ?s text:query (?field ?words ?limit) }';
    const find = (words) => sorted(store, query, { bindings: { field: ex.title, words, limit: 1 } });
    expect(await find('messiah')).toEqual(['b']);
    expect(await find('wor*')).toEqual(['d']);
    expect(await find('") } UNION { ?s ?p ?o')).toEqual([]);
  });

  it.each([
    'VALUES ?w { "messiah" "world" } ?s text:query ?w',
    '?s text:query ?w ; a :Book VALUES ?w { "messiah" "world" }',
    '{ BIND("messiah" AS ?w) } UNION { BIND("world" AS ?w) } ?s text:query ?w',
    'VALUES ?w { "messiah" "world" } OPTIONAL { ?s text:query ?w ; a :Book }',
    '{ ?s text:query (:title ?w) } UNION { ?s text:query (:body ?w) } VALUES ?w { "messiah" "world" }',
  ])('takes them from other patterns: %s', async (pattern) => {
    for (const tuning of [undefined, { optimizesQueries: false }])
      expect(await sorted(await library({ tuning }), `SELECT ?w ?s { ${pattern} }`)).toEqual([
        'messiah b',
        'world d',
      ]);
  });

  it('starts a join when it has fewer solutions, and checks known subjects when not', async () => {
    const store = await openTestStore();
    await store.insertAll(
      times(400, (at) => [
        quad(ex(`s${at}`), ex.title, literal(`common n${at}`)),
        quad(ex(`s${at}`), ex.shelf, ex(`shelf${at % 100}`)),
      ]).flat(),
    );
    await store.createTextIndex();
    const stepsOf = async (pattern) =>
      (await store.explainQuery(`SELECT * { ${pattern} }`, { prefixes })).children[0].children.map(
        ({ operator, actualRows }) => `${operator} ${actualRows}`,
      );
    expect(await stepsOf('?s :shelf ?o ; text:query "n7"')).toEqual(['text search 1', 'seek 1']);
    expect(await stepsOf('?s :shelf ?o ; text:query ("common" 20)')).toEqual(['text search 20', 'seek 20']);
    expect(await stepsOf('?s text:query "common" ; :shelf :shelf7')).toEqual(['scan 4', 'text search 4']);
    expect((await stepsOf('BIND("n7" AS ?w) ?s :shelf ?o ; text:query ?w')).slice(1)).toEqual([
      'text search 1',
      'seek 1',
    ]);
  });

  it.each([1, 2, 3])('agrees with search and a join by hand, seed %i', async (seed) => {
    const random = new Random(seed);
    const store = await openTestStore({ tuning: TINY });
    const words = () => random.some(3, () => random.pick(['red', 'read', 'blue', 'green'])).join(' ');
    const graphs = [defaultGraph(), ex.g, ex.h];
    const node = () => ex(`s${random.below(40)}`);
    await store.insertAll(
      times(300, () => quad(node(), random.pick([ex.p, ex.q, ex.r]), literal(words()), random.pick(graphs))),
    );
    await store.createTextIndex({ predicates: [ex.p, ex.q] });
    for (let round = 0; round < 20; round++) {
      const [text, prefix, graph] = [words(), random.chance(30), random.pick(graphs.slice(1))];
      const limit = random.pick([Infinity, Infinity, 1, 7]);
      const subjects = [...new Set(times(random.pick([1, 3, 60]), () => short(node())))];
      const hits = await store.search(text, { prefix, graph }).limit(limit).toArray();
      const query = `SELECT ?s ?score ?o ?p { VALUES ?s { ${subjects.map((name) => `:${name}`).join(' ')} }
        GRAPH ?graph { (?s ?score ?o ?g ?p) text:query (?words ${limit < Infinity ? limit : ''}) } }`;
      expect(await sorted(store, query, { bindings: { graph, words: prefix ? `${text}*` : text } })).toEqual(
        hits
          .filter(({ quad }) => subjects.includes(short(quad.subject)))
          .map(
            ({ quad, score }) =>
              `${short(quad.subject)} ${score} ${quad.object.value} ${short(quad.predicate)}`,
          )
          .sort(),
      );
    }
  });

  it('is live, from before there is an index', async () => {
    const store = await openTestStore();
    await store.insertAll([quad(ex.a, ex.title, literal('Dune')), quad(ex.a, ex.shelf, ex.top)]);
    const query = 'SELECT ?s { ?s text:query "dune" ; :shelf :top } ORDER BY ?s';
    const [calls, errors] = [[], []];
    store.select(query, { prefixes }).subscribe(
      (rows) => calls.push(rows.map(({ s }) => short(s)).join()),
      (error) => errors.push(error.code),
    );
    await eventually(() => expect(errors).toEqual(['NO_INDEX']));
    const steps = [
      [() => store.createTextIndex(), 'a'],
      [
        () => store.insertAll([quad(ex.b, ex.title, literal('Dune II')), quad(ex.b, ex.shelf, ex.top)]),
        'a,b',
      ],
      [() => store.remove(ex.a, ex.title, 'Dune'), 'b'],
      [() => store.remove(ex.b, ex.shelf, ex.top), ''],
    ];
    for (const [write, expected] of steps) {
      await write();
      await eventually(() => expect(calls.at(-1)).toBe(expected));
    }
  });

  it('joins with inferred triples, live', async () => {
    const store = await library();
    const works = store.inferred().select('SELECT ?s { ?s text:query "worm" ; a :Work }', { prefixes });
    const { calls } = await observed(works);
    const shows = (names) =>
      eventually(() =>
        expect(
          calls
            .at(-1)
            .map(({ s }) => short(s))
            .sort(),
        ).toEqual(names),
      );
    await store.insert(ex.Book, namedNode('http://www.w3.org/2000/01/rdf-schema#subClassOf'), ex.Work);
    await shows(['a']);
    await store.insert(ex.b, ex.body, 'Another worm');
    await shows(['a', 'b']);
  });

  it('finds for an update, which sees its own earlier steps', async () => {
    const store = await library();
    await store.update(
      'INSERT DATA { :z :title "worm" }; INSERT { ?s :tag :wormy } WHERE { ?s text:query "worm" }',
      { prefixes },
    );
    expect(await sorted(store, 'SELECT ?s { ?s :tag :wormy }')).toEqual(['a', 'c', 'z']);
  });

  it('is an ordinary triple in DELETE WHERE, where the pattern is what goes', async () => {
    const store = await library();
    const before = await store.count();
    await store.update('DELETE WHERE { ?s text:query "dune" ; ?p ?o }', { prefixes });
    expect(await store.count()).toBe(before);
  });

  it.each([
    ['?s text:query ?words', /needs a value for \?words/],
    ['?s text:query (:title)', /has no words/],
    ['?s text:query ()', /has no words/],
    ['?s text:query 5', /words as a string, not "5"/],
    ['?s text:query ("a" -1)', /limit from 0 up/],
    ['?s text:query ("a" 1 2)', /limit from 0 up/],
    ['?s text:query ("a" "highlight:")', /not "highlight:"/],
    ['() text:query "a"', /from 1 to 5 terms/],
    ['(?a ?b ?c ?d ?e ?f) text:query "a"', /from 1 to 5 terms/],
  ])('refuses %s', async (pattern, message) => {
    const rows = run(await library(), `SELECT * { ${pattern} }`);
    await expect(rows).rejects.toThrow(message);
    expect(await errorCodeOf(rows)).toBe('INVALID_ARGUMENT');
  });
});
