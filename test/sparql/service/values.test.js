/** SERVICE sends the solutions so far to an endpoint, which here is Oxigraph. */
import { literal, xsd } from 'sixfold';
import { describe, expect, it } from 'vitest';
import { Random } from '../../model/random.js';
import { errorCodeOf, ex, times } from '../../open-test-store.js';
import { answer, Endpoint } from '../../sync/mock-servers.js';
import { E, rowsOf, stepsOf, storeOf } from '../ask-store.js';

const queryOf = ({ body }) => new URLSearchParams(body).get('query');
const each = (count, make) => times(count, make).join('\n');

/** `queries()` has what the endpoint was asked, apart from counts. */
async function federation(local, remote, { cap, ...options } = {}) {
  const endpoint = new Endpoint({ cap });
  endpoint.graph = undefined;
  endpoint.set(remote);
  const store = await storeOf(local, { fetch: endpoint.fetch, ...options });
  const queries = () => endpoint.requests.map(queryOf).filter((query) => !query.includes('?__count'));
  return { store, endpoint, queries };
}

const crew = (count) => each(count, (n) => `:a :crew :c${n}.`);
const labels = (count) => each(count, (n) => `:c${n} :label "${n}".`);
const numbers = (count) => times(count, String).sort();
const LABELS = 'SELECT ?x { :a :crew ?c SERVICE :e { ?c :label ?x } }';

describe('on an endpoint that caps its answers', () => {
  it.each([
    [':a :crew ?c SERVICE :e { ?c :label ?x }', ['98', '99']],
    ['SERVICE :e { ?c :label ?x } :a :crew ?c', ['98', '99']],
    [':a :crew ?c OPTIONAL { SERVICE :e { ?c :label ?x } }', ['', '98', '99']],
    [':a :crew ?c OPTIONAL { SERVICE SILENT :e { ?c :label ?y } BIND(?y AS ?x) }', ['', '98', '99']],
    [':a :crew ?c { SERVICE :e { ?c :label ?x } FILTER(?x != "98") }', ['99']],
    [':a :crew ?c SERVICE :e { SELECT ?c (MAX(?y) AS ?x) { ?c :label ?y } GROUP BY ?c }', ['98', '99']],
    [':a :crew ?c SERVICE :e { ?c :label ?x OPTIONAL { ?c :alias ?y } }', ['98', '99']],
    [':a :crew ?x FILTER NOT EXISTS { SERVICE :e { ?x :label [] } }', [':unknown']],
    [':a :crew ?x MINUS { SERVICE :e { ?x :label [] } }', [':unknown']],
    [':a :crew ?c; :at ?at SERVICE ?at { ?c :label ?x }', ['98', '99']],
  ])('%s has all its rows', async (where, rows) => {
    const { store, queries } = await federation(':a :crew :c98, :c99, :unknown; :at :e.', labels(100), {
      cap: 7,
    });
    expect(await rowsOf(store, `SELECT ?x { ${where} }`)).toEqual(rows);
    expect(queries()).toEqual([expect.stringContaining('VALUES')]);
  });

  it('a batch that meets the cap is sent again in parts', async () => {
    const { store } = await federation(crew(150), labels(300), { cap: 50 });
    expect(await rowsOf(store, LABELS)).toEqual(numbers(150));
  });

  it('one value that meets the cap is an error', async () => {
    const { store } = await federation(
      crew(3),
      each(11, (n) => `:c1 :label ${n}.`),
      { cap: 10 },
    );
    await expect(rowsOf(store, LABELS)).rejects.toMatchObject({
      code: 'NETWORK',
      message: expect.stringContaining('cut it at 10 rows'),
    });
  });
});

describe('the requests', () => {
  it('have each value once, however many solutions have it, and stop at a LIMIT', async () => {
    const local = each(300, (n) => `:c${n} :in :a, :b.`);
    const { store, endpoint, queries } = await federation(local, labels(300));
    const query = 'SELECT ?x { { ?c :in :a } UNION { ?c :in ?any } SERVICE :e { ?c :label ?x } }';
    expect(await rowsOf(store, query)).toEqual(numbers(300).flatMap((x) => [x, x, x]));
    expect(queries().map((text) => text.match(/e\/c\d/g).length)).toEqual([128, 128, 44]);
    endpoint.requests = [];
    expect(await rowsOf(store, `${query} LIMIT 1`)).toHaveLength(1);
    expect(queries()).toHaveLength(1);
  });

  it('are few where the values are many and the pattern is selective', async () => {
    const { store, queries } = await federation(crew(3000), ':c0 :label 0. :c2999 :label 1.');
    expect(await rowsOf(store, LABELS)).toEqual(['0', '1']);
    expect(queries().map((text) => text.includes('VALUES'))).toEqual([...times(16, () => true), false]);
  });

  it('do not carry a cross product of the patterns that the SERVICE connects', async () => {
    const local = `${crew(20)} ${each(20, (n) => `:t${n} :name "${n}".`)}`;
    const { store, queries } = await federation(local, ':c1 :born :t2.');
    const query = 'SELECT ?c ?name { :a :crew ?c SERVICE :e { ?c :born ?town } ?town :name ?name }';
    expect(await rowsOf(store, query)).toEqual([':c1 2']);
    expect(queries()).toEqual([expect.stringContaining('VALUES (?c) {')]);
  });

  it('have no values for a SERVICE in a subquery of its own', async () => {
    const { store, queries } = await federation(crew(1), labels(2));
    expect(
      await rowsOf(store, 'SELECT ?x { :a :crew ?c { SELECT * { SERVICE :e { ?c :label ?x } } } }'),
    ).toEqual(['0']);
    expect(queries()).toEqual([expect.not.stringContaining('VALUES')]);
  });

  it('are of a bounded length, which is less once one has been refused', async () => {
    const names = each(90, (n) => `:c${n} :name "${String(n).padStart(500)}".`);
    const { store, endpoint, queries } = await federation(names, names, { cap: 21 });
    endpoint.intercept = (request, serve) => (queryOf(request).length > 4000 ? answer(413) : serve());
    expect(await rowsOf(store, 'SELECT ?d { ?c :name ?n SERVICE :e { ?d :name ?n } }')).toHaveLength(90);
    const [first, ...rest] = queries().map(({ length }) => length);
    expect(first).toBeLessThan(32_200);
    expect(Math.max(...rest)).toBeLessThan(2200);
  });

  it('go without values where the endpoint cannot parse one', async () => {
    const { store, endpoint } = await federation(':a :crew :c1, <http://e/100%>.', labels(3));
    endpoint.intercept = (request, serve) => (queryOf(request).includes('%') ? answer(400) : serve());
    expect(await rowsOf(store, LABELS)).toEqual(['1']);
  });
});

it('a failure is not hidden by a pattern that has no solutions without values', async () => {
  const { store, endpoint } = await federation(crew(1), '');
  endpoint.onNextRead(() => answer(503));
  await expect(rowsOf(store, LABELS)).rejects.toThrow('503');
});

describe('a value', () => {
  it('stays text, whatever it holds', async () => {
    const text = '") } { ?s ?p ?o } } #\n\\u0022\\';
    const { store } = await federation('', `:s :name ${JSON.stringify(text)}. :other :name "".`);
    await store.insert(ex('a'), ex('name'), text);
    expect(await rowsOf(store, 'SELECT ?s { :a :name ?n SERVICE :e { ?s :name ?n } }')).toEqual([':s']);
  });

  it('that is a string is sent with its datatype too, if that is another term to the endpoint', async () => {
    const { store, endpoint, queries } = await federation(':a :name "x".', ':s :name "x".');
    const query = 'SELECT ?s { :a :name ?n SERVICE :e { ?s :name ?n } }';
    expect(await rowsOf(store, query)).toEqual([':s']);
    const two = {
      head: { vars: ['__count'] },
      results: { bindings: [{ __count: { type: 'literal', value: '2' } }] },
    };
    endpoint.onNextRead(() => Response.json(two));
    await rowsOf(store, query);
    const sent = queries().map((text) => /VALUES \(\?n\) \{ (.*?) \}/.exec(text)[1]);
    expect(sent).toEqual(['("x")', `("x") ("x"^^<${xsd.string.value}>)`]);
  });

  it('gets its matches once, although the endpoint takes another for the same', async () => {
    const { store } = await federation(':a :n 7.', ':s :n 7.');
    await store.insert(ex('b'), ex('n'), literal('07', xsd.integer));
    expect(await rowsOf(store, 'SELECT ?l ?s { ?l :n ?n SERVICE :e { ?s :n ?n } }')).toEqual([':a :s']);
  });

  it('is not sent if it is a blank node, which matches nothing', async () => {
    const { store, queries } = await federation(':a :crew [], <<( [] :p 1 )>>.', '[] :label "x".');
    expect(await rowsOf(store, LABELS)).toEqual([]);
    expect(queries()).toEqual([]);
  });

  it.each(['<<( :s :p :o )>>', '"a"@en--rtl'])(
    'is compared here if it is %s, which is new in SPARQL 1.2',
    async (term) => {
      const { store, queries } = await federation(`:a :p ${term}.`, `:b :p ${term}. :c :p 1.`);
      expect(await rowsOf(store, 'SELECT ?s { :a :p ?o SERVICE :e { ?s :p ?o } }')).toEqual([':b']);
      expect(queries()).toEqual([expect.not.stringContaining('VALUES')]);
    },
  );
});

describe('SILENT', () => {
  const query = 'SELECT ?c ?x { :a :crew ?c SERVICE SILENT :e { ?c :label ?x } }';

  it('keeps the solutions that a failure has left without an answer, and soon stops asking', async () => {
    const { store, endpoint } = await federation(crew(1000), labels(1000));
    endpoint.intercept = (_, serve) => (endpoint.requests.length > 1 ? answer(503) : serve());
    const rows = await rowsOf(store, query);
    expect([rows.length, rows.filter((row) => row.includes(' ')).length]).toEqual([1000, 128]);
    expect(endpoint.requests).toHaveLength(4);
    expect(await errorCodeOf(rowsOf(store, LABELS))).toBe('NETWORK');
  });

  it('keeps a solution with a blank node only if the endpoint fails', async () => {
    const { store, endpoint } = await federation(':a :crew [].', labels(1));
    expect(await rowsOf(store, query)).toEqual([]);
    endpoint.intercept = () => answer(503);
    expect(await rowsOf(store, query)).toEqual(['_']);
  });
});

it('an ill-formed term costs only its row, and the plan says so', async () => {
  const { store, endpoint } = await federation(crew(3), labels(3));
  const datatype = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#langString';
  endpoint.intercept = async (_, serve) =>
    new Response((await serve().text()).replace('"value": "1"', `$&, "datatype": "${datatype}"`));
  expect(await rowsOf(store, LABELS)).toEqual(['0', '2']);
  const { detail } = stepsOf(await store.explainQuery(LABELS, E)).find(
    ({ operator }) => operator === 'service',
  );
  expect(detail).toContain('ill-formed rows left out: 1');
});

const LOCAL = [
  '?a :p ?b',
  '?a :p ?b OPTIONAL { ?b :q ?c }',
  '{ ?a :p ?b } UNION { ?b :q ?c }',
  'VALUES (?a ?c) { (:n1 UNDEF) (:n1 UNDEF) (UNDEF :n2) (UNDEF UNDEF) }',
];
const REMOTE = [
  '?b :p ?d',
  '?a :q ?c',
  '?b :p ?d OPTIONAL { ?d :q ?c }',
  '?d :p ?e OPTIONAL { ?e :q ?b }',
  '{ ?a :p ?d } UNION { ?d :q ?b }',
  '?b :p ?d FILTER(!BOUND(?a))',
  '?d :p ?e OPTIONAL { ?e :q ?c } FILTER(!BOUND(?c))',
  '?b :p ?d MINUS { ?a :q ?d }',
  'SELECT ?b (COUNT(*) AS ?d) { ?b :p ?a } GROUP BY ?b',
  'SELECT DISTINCT ?a { ?a :p ?b } ORDER BY ?a LIMIT 2',
];
const AROUND = [
  'L R',
  'R L',
  'L OPTIONAL { R }',
  'L OPTIONAL { R FILTER(?a != ?d) }',
  'R OPTIONAL { L }',
  'L MINUS { R }',
  'L { R FILTER(!BOUND(?c)) }',
  'L { R BIND(?b AS ?copy) }',
  'L { R } UNION { ?a :q ?d }',
  'L FILTER NOT EXISTS { R }',
];

it.each([1, 2, 3])('the result is that of the same pattern on a local graph (seed %i)', async (seed) => {
  const random = new Random(seed);
  const node = (others) => (random.chance(20) ? random.pick(others) : `:n${random.below(5)}`);
  const triples = (blanks) =>
    each(
      14,
      () => `${node([':n5', ...blanks])} ${random.pick([':p', ':q'])} ${node(['1', '"a"', ...blanks])} .`,
    );
  const remote = triples([]);
  const tuning = { optimizesQueries: seed < 3 };
  const { store } = await federation(`${triples(['_:x'])} :remote { ${remote} }`, remote, { tuning });
  let answered = 0;
  for (let round = 0; round < 50; round++) {
    const [around, local, pattern] = [AROUND, LOCAL, REMOTE].map((choices) => random.pick(choices));
    const query = (part) =>
      `SELECT ?a ?b ?c ?d ?copy { ${around.replace(/\b[LR]\b/g, (side) => (side === 'L' ? `{ ${local} }` : part))} }`;
    const rows = await rowsOf(store, query(`{ SELECT * { GRAPH :remote { ${pattern} } } }`));
    const federated = query(`SERVICE ${random.pick(['', 'SILENT'])} :e { ${pattern} }`);
    expect(await rowsOf(store, federated), federated).toEqual(rows);
    if (rows.length > 0) answered++;
  }
  expect(answered).toBeGreaterThan(25);
});
