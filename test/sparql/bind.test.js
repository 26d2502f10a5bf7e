import { describe, expect, it } from 'vitest';
import { bindVariables } from '../../src/sparql/bind.js';
import { constant, failureOf, parse, pattern, triple } from './syntax/algebra.js';

const bind = (text, code = '<ex:v') => bindVariables(parse(text), new Map([['?x', code]]));
const extended = (input, code = '<ex:v') => ({
  type: 'extend',
  input,
  variable: '?x',
  expression: constant(code),
});

it.each([
  'ASK { ?x ?x ?x . ?x :p* ?x . ?s ?p <<( ?x :p ?o )>> }',
  'ASK { GRAPH ?x { {} UNION { ?x ?p ?o OPTIONAL { ?o ?p ?x FILTER(?x != ?o) } } } }',
  'ASK { BIND(STR(?x) AS ?y) FILTER NOT EXISTS { ?x ?p ?o } }',
  'ASK { { SELECT (MAX(?x) AS ?m) { ?x ?p ?o } } { SELECT DISTINCT ?o { ?x ?p ?o } ORDER BY (?o = ?x) LIMIT 1 } }',
  'CONSTRUCT { ?x :p <<( ?x :p ?o )>> } { ?x :p ?o }',
  'DESCRIBE ?x',
  'DELETE { GRAPH ?x { ?x :p ?o } } INSERT { ?o :p ?x } WHERE { ?x :p ?o }; CLEAR ALL',
])('gives what writing the value into %s would', (text) => {
  const expected = parse(text.replaceAll('?x', ':v'));
  expect(bind(text)).toEqual(expected);
});

it('ignores a binding that the request has no variable for', () => {
  expect(bind('SELECT ?s { ?s ?p ?o } LIMIT 1')).toEqual(parse('SELECT ?s { ?s ?p ?o } LIMIT 1'));
});

it('leaves the parsed request as it was', () => {
  const before = structuredClone(parse('SELECT * { ?x ?p ?o }'));
  bind('SELECT * { ?x ?p ?o }');
  expect(parse('SELECT * { ?x ?p ?o }')).toEqual(before);
});

it('makes BOUND true', () => {
  expect(bind('ASK { FILTER BOUND(?x) }').where.condition).toEqual(constant('#boolean true'));
});

it('keeps a selected variable in the result', () => {
  const { variables, where } = bind('SELECT * { ?x :p ?o } ORDER BY ?o');
  expect(variables).toEqual(['?x', '?o']);
  expect(where.variables).toEqual(variables);
  expect(where.input.input).toEqual(extended(triple('<ex:v', '<ex:p', '?o')));
});

it('keeps a key of GROUP BY', () => {
  expect(bind('SELECT ?x { ?x :p ?o } GROUP BY ?x').where.input).toMatchObject({
    type: 'group',
    keys: ['?x'],
    input: extended(triple('<ex:v', '<ex:p', '?o')),
  });
});

it('keeps the rows of VALUES that agree', () => {
  expect(bind('ASK { VALUES (?x ?y) { (:v 1) (:w 2) (UNDEF 3) } }').where).toEqual(
    pattern('VALUES ?y { 1 3 }'),
  );
});

it('tells MINUS when both sides had the variable', () => {
  expect(bind('ASK { ?x :p 1 MINUS { ?x :q 2 } }').where.overlaps).toBe(true);
  expect(bind('ASK { ?y :p 1 MINUS { ?x :q 2 } }').where.overlaps).toBe(false);
});

it.each(['_b', '(_b <ex:p "o'])('gives a template %s through the solutions', (code) => {
  const [step] = bind('INSERT { :s :q ?x } WHERE { :s :p ?x }', code).steps;
  expect(step.insert).toEqual([['<ex:s', '<ex:q', '?x', '']]);
  expect(step.where).toEqual(extended(triple('<ex:s', '<ex:p', code), code));
});

it.each(['ASK { BIND(1 AS ?x) }', 'SELECT (1 AS ?x) {}', 'ASK { SERVICE :e { BIND(1 as $x) } }'])(
  'refuses a binding for what %s sets',
  (text) => {
    expect(failureOf(() => bind(text)).code).toBe('INVALID_ARGUMENT');
  },
);

describe('SERVICE', () => {
  const remote = (text, code) => pattern(bind(`ASK { SERVICE :e {${text}} }`, code).where.pattern);

  it('sends a value as one term, whatever it holds', () => {
    const code = '"" } } ; DROP ALL #\n\\';
    expect(remote('?s :p ?x', code).inputs[0].rows).toEqual([[code]]);
  });

  it('reaches inner filters and subqueries', () => {
    expect(remote('SELECT ?x { { FILTER(?x) } ?x :p 1 } LIMIT 1')).toEqual(
      pattern('SELECT ?x { VALUES ?x { :v } { VALUES ?x { :v } FILTER(?x) } ?x :p 1 } LIMIT 1'),
    );
  });

  it('does not take strings, IRIs, comments or longer names for the variable', () => {
    const text = String.raw`?xy <ex:?x> "{ ?x", '''it's ?x''', :a\?x # ?x {` + '\n';
    expect(bind(`ASK { SERVICE :e {${text}} }`).where.pattern).toBe(text);
  });

  it.each([':same-as', ':a.as', ':a%20as', ':pre-select', ':a.select', '?p ( "a"@as'])(
    'does not take the end of %s for a keyword',
    (before) => {
      const text = `?s ${before} ?x ${before.includes('(') ? ')' : ''}`;
      expect(bind(`ASK { SERVICE :e {${text}} }`).where.pattern).toBe(` VALUES ?x { <ex:v> } ${text}`);
    },
  );

  it('takes the endpoint from a binding', () => {
    expect(bind('ASK { SERVICE ?x {} }').where.endpoint).toBe('<ex:v');
  });

  it('refuses to send a blank node', () => {
    expect(failureOf(() => remote('?x :p 1', '_b')).code).toBe('INVALID_ARGUMENT');
  });
});
