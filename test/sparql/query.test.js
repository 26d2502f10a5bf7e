import { blankNode, literal, quad, SixfoldError, toTerm } from 'sixfold';
import { describe, expect, it } from 'vitest';
import { measure, openGrid } from '../dataset/grid.js';
import { errorCodeOf, ex, openTestStore, times } from '../open-test-store.js';
import { E, quadsIn, rowsOf, stepsOf, storeOf } from './ask-store.js';

describe('a query', () => {
  it('gives blank nodes that other reads accept', async () => {
    const store = await storeOf('[] :p 1. [] :p 2.');
    const { s } = await store.select('SELECT ?s { ?s :p 1 }', E).first();
    expect(await quadsIn(store.triplesMatching(s))).toEqual(['_ :p 1']);
  });

  it('matches nothing where a join puts a literal in the place of a subject', async () => {
    const store = await storeOf(':a :k :b, 5. :b :n "B".');
    expect(await rowsOf(store, 'SELECT * { :a :k ?x. ?x :n ?n }')).toEqual([':b B']);
  });

  it('finds the top three in too little memory to sort all', async () => {
    const store = await openTestStore({ limits: { queryBytes: 800_000 } });
    await store.insertAll(times(10_000, (n) => quad(ex(`i${n}`), ex('rank'), toTerm(n))));
    const all = 'SELECT ?r { ?i :rank ?r } ORDER BY DESC(?r)';
    const top = await store.select(`${all} LIMIT 3`, E).toArray();
    expect(top.map(({ r }) => r.value)).toEqual(['9999', '9998', '9997']);
    expect(stepsOf(await store.explainQuery(`${all} LIMIT 3`, E))).toContainEqual(
      expect.objectContaining({ operator: 'top', detail: '3 by ?r desc', actualRows: 3 }),
    );
    expect(await errorCodeOf(store.select(all, E).first())).toBe('LIMIT');
  });

  it('reaches each node of a cycle once', async () => {
    const store = await storeOf(':a :p :b. :b :p :a.');
    expect(await rowsOf(store, 'SELECT ?x { :a :p+ ?x }')).toEqual([':a', ':b']);
  });

  it('describes a resource with the blank nodes that it leads to, even in a cycle', async () => {
    const store = await storeOf(':a :p _:x, :b. _:x :q _:y. _:y :r _:x. :b :n 1. :c :p :a. :g { :a :n 2 }');
    const described = (text) => quadsIn(store.construct(text, E));
    const aboutA = [':a :p :b', ':a :p _', '_ :q _', '_ :r _'];
    expect(await described('DESCRIBE :a :absent')).toEqual(aboutA);
    expect(await described('DESCRIBE ?o :a { :c :p ?o OPTIONAL { ?o :none ?n } }')).toEqual(aboutA);
    expect(await described('DESCRIBE :a FROM :g')).toEqual([':a :n 2']);
    expect(await described('DESCRIBE ?n { :b :n ?n }')).toEqual([]);
  });

  it('of any form is answered by query()', async () => {
    const store = await storeOf(':a :p 1.');
    expect(await store.query('ASK { :a :p 2 }', E)).toEqual({ form: 'ask', answer: false });
    expect(await (await store.query('SELECT ?o ?s { ?s :p ?o }', E)).rows.variables()).toEqual(['o', 's']);
    expect(await quadsIn((await store.query('CONSTRUCT WHERE { ?s :p ?o }', E)).quads)).toEqual([':a :p 1']);
  });

  it('is refused by the method for another form', async () => {
    const store = await storeOf(':a :p 1.');
    expect(await errorCodeOf(store.select('ASK {}').toArray())).toBe('INVALID_ARGUMENT');
    expect(await errorCodeOf(store.query('CLEAR ALL'))).toBe('INVALID_ARGUMENT');
    expect(await errorCodeOf(store.update('SELECT * {}'))).toBe('INVALID_ARGUMENT');
    expect(await store.count()).toBe(1);
  });

  it.each(['ask', 'query', 'explainQuery', 'update'])(
    'tells %s where the syntax is wrong',
    async (method) => {
      const store = await openTestStore();
      const text = `${method === 'update' ? 'DELETE WHERE' : 'ASK'} {\n  ?s ?p }`;
      const error = await store[method](text).catch((error) => error);
      expect(error).toBeInstanceOf(SixfoldError);
      expect(error).toMatchObject({ code: 'SYNTAX', line: 2, column: 9 });
    },
  );
});

describe('the options', () => {
  it('show named graphs in the default graph only with unionDefaultGraph, each triple once', async () => {
    const store = await storeOf(':g { :s :p 1 } :h { :s :p 1 } :i { :s :p 2 }');
    const union = { unionDefaultGraph: true };
    expect(await rowsOf(store, 'SELECT ?o { ?s ?p ?o }')).toEqual([]);
    expect(await rowsOf(store, 'SELECT ?o { ?s ?p ?o }', union)).toEqual(['1', '2']);
    expect(await rowsOf(store, 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }', union)).toEqual(['2']);
    expect(await rowsOf(store, 'SELECT ?o FROM :i { ?s ?p ?o }', union)).toEqual(['2']);
  });

  it('give a base and prefixes, which the text may override', async () => {
    const store = await storeOf(':a :p 1. <http://f/a> <http://f/p> 2.');
    const base = { baseIri: 'http://e/x' };
    expect(await rowsOf(store, 'SELECT ?o (IRI("b") AS ?b) { <a> :p ?o }', base)).toEqual(['1 :b']);
    expect(await rowsOf(store, 'BASE <http://f/> PREFIX : <> SELECT ?o { <a> :p ?o }', base)).toEqual(['2']);
  });

  it.each(['" } ; DROP ALL ; #', "' || true || '", '\\u0022 }', '?s', '<http://e/a>', '', 'a\n\0b'])(
    'keep the bound string %j a literal',
    async (text) => {
      const store = await storeOf(':a :p "other".');
      const options = { ...E, bindings: { text } };
      await store.update('INSERT { :b :p ?text } WHERE {}', options);
      expect(await store.select('SELECT ?s ?text { ?s :p ?text }', options).toArray()).toEqual([
        { s: ex('b'), text: literal(text) },
      ]);
      expect(await rowsOf(store, 'SELECT ?s { ?s :p ?o FILTER(?o = ?text) }', options)).toEqual([':b']);
      expect(await store.count()).toBe(2);
    },
  );

  it.each([[7], [1.5], [2n ** 70n], [true], [new Date(0)]])('bind the native value %s', async (value) => {
    const store = await storeOf(':a :p "7", 8.');
    await store.insert(ex('b'), ex('p'), value);
    expect(await rowsOf(store, 'SELECT ?s { ?s :p ?value }', { bindings: { value } })).toEqual([':b']);
  });

  it('bind a blank node as that very node, in patterns and in templates', async () => {
    const store = await storeOf('[] :p 1.');
    const node = blankNode('mine');
    await store.insert(node, ex('p'), 2);
    await store.update('INSERT { ?node :q ?o } WHERE { ?node :p ?o }', { ...E, bindings: { node } });
    expect(await quadsIn(store.triplesMatching(node))).toEqual(['_ :p 2', '_ :q 2']);
    expect(await store.count()).toBe(3);
  });

  it.each([
    [{ bindings: { x: undefined } }, 'INVALID_TERM'],
    [{ bindings: { x: {} } }, 'INVALID_TERM'],
    [{ prefixes: { x: 5 } }, 'INVALID_ARGUMENT'],
    [{ baseIri: 'relative' }, 'INVALID_ARGUMENT'],
    [{ unionGraph: true }, 'INVALID_ARGUMENT'],
    [{ signal: AbortSignal.abort() }, 'ABORTED'],
  ])('%j end in %s', async (options, code) => {
    const store = await openTestStore();
    expect(await errorCodeOf(store.ask('ASK { ?x ?p ?o }', options))).toBe(code);
  });
});

describe('the work of a query', () => {
  const JOIN = '{ GRAPH ?g { ?s ?p ?o } }';

  it('stops once there are enough rows', async () => {
    const writer = await openGrid(8000);
    const pagesFor = async (read) => {
      const store = await openTestStore({ name: writer.name });
      return (await measure(store, () => read(store))).pages;
    };
    const all = await pagesFor((store) => store.select(`SELECT * ${JOIN}`).toArray());
    expect(await pagesFor((store) => store.select(`SELECT * ${JOIN} LIMIT 5`).toArray())).toBeLessThan(
      all / 3,
    );
    expect(await pagesFor((store) => store.select(`SELECT * ${JOIN}`).first())).toBeLessThan(all / 3);
    expect(await pagesFor((store) => store.ask(`ASK ${JOIN}`))).toBeLessThan(all / 3);
  });

  it('streams one revision, whatever is written meanwhile', async () => {
    const store = await openGrid(4000);
    const sizes = [];
    for await (const batch of store.select(`SELECT * ${JOIN}`).batches()) {
      if (sizes.push(batch.length) === 1) await store.update('CLEAR ALL');
    }
    expect(sizes.length).toBeGreaterThan(2);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(4000);
    expect(await store.count()).toBe(0);
  });
});

it.each([
  [[1, 2], /"year" must be one valid term.* not an array/],
  [undefined, /"year" .* not undefined/],
  [{ termType: 'NamedNode', value: 'relative' }, /"year" .* is relative/],
])('the refusal of the binding %j names its variable', async (year, message) => {
  const store = await storeOf('');
  const refusal = { code: 'INVALID_TERM', message: expect.stringMatching(message) };
  const options = { bindings: { fine: 1, year } };
  await expect(store.ask('ASK { ?fine ?p ?year }', options)).rejects.toMatchObject(refusal);
  await expect(store.update('DELETE WHERE { ?s ?p ?year }', options)).rejects.toMatchObject(refusal);
});

it('a regular expression of another dialect matches, or fails the query', async () => {
  const store = await storeOf(':a :p "Ab".');
  const query = 'SELECT ?s { ?s :p ?o FILTER REGEX(?o, ?pattern) }';
  expect(await rowsOf(store, query, { bindings: { pattern: '(?i)a' } })).toEqual([':a']);
  expect(await errorCodeOf(rowsOf(store, query, { bindings: { pattern: 'A(?=b)' } }))).toBe(
    'INVALID_ARGUMENT',
  );
  expect(await rowsOf(store, query, { bindings: { pattern: 'A(' } })).toEqual([]);
});

it('a keyword needs no space before the next', async () => {
  expect(await (await storeOf('')).ask('ASK { FILTERisIRI(:s) }', E)).toBe(true);
});

describe('GRAPH inside a GRAPH of the same variable', () => {
  const graphs = () => storeOf(':a :p 0. :g1 { :a :p 1 } :g2 { :a :p 1 } :g3 { :a :p 1 }');

  it('does not multiply the work at each level', async () => {
    const store = await graphs();
    const query = `SELECT ?g { ${'GRAPH ?g { ?s :p ?o. '.repeat(8)} ${'}'.repeat(8)} }`;
    expect(await rowsOf(store, query)).toEqual([':g1', ':g2', ':g3']);
    const steps = stepsOf(await store.explainQuery(query, E));
    expect(Math.max(...steps.map(({ actualRows }) => actualRows))).toBe(3);
  });

  it.each([
    'GRAPH ?g { OPTIONAL { * } }',
    'GRAPH ?g { ?s ?p ?o OPTIONAL { * } }',
    'GRAPH ?g { OPTIONAL { ?s ?p ?o. * } }',
    'GRAPH ?g { OPTIONAL { SELECT * { * } } }',
    'GRAPH ?g { OPTIONAL { FILTER EXISTS { * } } ?s ?p ?o }',
    'GRAPH ?g { OPTIONAL { BIND(EXISTS { * } AS ?found) } ?s ?p ?o }',
  ])('adds the same work for each level of %s', async (level) => {
    const store = await storeOf(times(40, (n) => `:g${n % 8} { :s${n} :p ${n} }`).join(' '));
    async function workAt(depth) {
      const where = times(depth, () => level).reduce(
        (inner) => level.replace(/\*(?= \})/, inner),
        '?s ?p ?o',
      );
      const plan = await store.explainQuery(`SELECT * { ${where} }`, E);
      expect(plan.actualRows).toBe(40);
      return stepsOf(plan).reduce((sum, { actualRows }) => sum + actualRows, 0);
    }
    const [three, four, five] = [await workAt(3), await workAt(4), await workAt(5)];
    expect(five - four).toBe(four - three);
  });

  it.each([
    ['GRAPH ?g { { ?s :p ?o FILTER(!BOUND(?g)) } GRAPH ?g {} }', [':g1', ':g2', ':g3']],
    ['GRAPH ?g { ?s :p ?o MINUS { GRAPH ?g { ?s :p ?o FILTER(?o = 1) } } }', []],
    ['VALUES ?g { :g2 :a 1 } GRAPH ?g { GRAPH ?g {} }', [':g2']],
  ])('keeps the scopes of %s', async (pattern, rows) => {
    expect(await rowsOf(await graphs(), `SELECT ?g { ${pattern} }`)).toEqual(rows);
  });
});

describe('explainQuery', () => {
  const people = () => storeOf(times(200, (n) => `:s${n} :age ${n}; :town :t${n % 50}.`).join(' '));
  const leavesOf = async (store, query) =>
    stepsOf(await store.explainQuery(query, E)).filter(({ children }) => children.length === 0);

  it('shows that a join starts with its smallest pattern, and seeks the others', async () => {
    expect(await leavesOf(await people(), 'SELECT * { ?s :age ?age; :town :t7 }')).toMatchObject([
      { operator: 'scan', detail: '?s <http://e/town> <http://e/t7>', estimatedRows: 4, actualRows: 4 },
      { operator: 'seek', detail: '?s <http://e/age> ?age', index: expect.any(String), actualRows: 4 },
    ]);
  });

  it('shows that a narrow range is taken from the ordered index', async () => {
    const [first] = await leavesOf(await people(), 'SELECT * { ?s :age ?age FILTER(?age > 196.5) }');
    expect(first).toMatchObject({ operator: 'range scan', detail: '?age', actualRows: 3 });
  });

  it('shows that one pattern is counted without a scan', async () => {
    expect(await leavesOf(await people(), 'SELECT (COUNT(*) AS ?n) { ?s :age ?age }')).toMatchObject([
      { operator: 'count', actualRows: 1 },
    ]);
  });
});
