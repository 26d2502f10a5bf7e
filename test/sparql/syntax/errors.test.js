import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SixfoldError } from '../../../src/errors/error.js';
import { failureOf, parse } from './algebra.js';

// The fault is at the arrow, which is not part of the request.
it.each([
  ['→SELEKT * {}', 'Unexpected "SELEKT"'],
  ['SELECT →{}', 'expected "*" or a variable or "("'],
  ['SELECT * { ?s ?p →}', 'Unexpected "}"'],
  ['SELECT * { ?s ?p ?o→ \n', 'ends too early; expected "}"'],
  ['ASK {} →ASK {}', 'Unexpected "ASK"'],
  ['ASK { FILTER(1 < 2 →< 3) }', 'Unexpected "<"'],
  ['ASK { FILTER(1 && 1 IN (1) →+ 2) }', 'Unexpected "+"'],
  ['ASK { ?s →A ?o }', 'Unexpected "A"'],
  ['ASK { ?s ?p →"open\n" }', 'not closed'],
  ['ASK { ?s ?p "→\\x" }', 'escape'],
  ['ASK { ?s ?p "→\\uD800" }', 'not a Unicode character'],
  ['ASK { ?s ?p <ex:→\\U00110000> }', 'not a Unicode character'],
  ['ASK { ?s ?p "→\uD800" }', 'lone surrogate'],
  ['ASK { ?s ?p →<ex:\\u0020> }', 'percent-encoded'],
  ['ASK { ?s ?p →"a"@muchtoolong }', 'language tag'],
  ['ASK { ?s ?p "a"→@en--up }', 'base direction'],
  ['ASK { ?s ?p →"a"^^<http://www.w3.org/1999/02/22-rdf-syntax-ns#langString> }', 'language tag'],
  ['ASK { ?s →constructor:p ?o }', '"constructor:" is not declared'],
  ['ASK { ?s →<p> ?o }', 'relative'],
  ['ASK { ?s ?p ?o BIND(1 AS →?o) }', '?o is already in scope'],
  ['SELECT (1 AS →?o) { { SELECT * { ?s ?p ?o } } }', '?o is already in scope'],
  ['SELECT ?a (1 AS →?a) {}', '?a is already selected'],
  ['SELECT (→?s + SUM(?o) AS ?n) { ?s ?p ?o }', 'GROUP BY'],
  ['SELECT →* { ?s ?p ?o } GROUP BY ?s', 'SELECT *'],
  ['SELECT (EXISTS { FILTER(1 < →COUNT(*)) } AS ?e) {}', 'Aggregates'],
  ['ASK { _:a ?p ?o OPTIONAL { →_:a ?q ?r } }', 'blank node label'],
  ['INSERT DATA { _:a :p 1 }; INSERT DATA { →_:a :p 2 }', 'blank node label'],
  ['DELETE DATA { →_:a :p 1 }', 'blank node'],
  ['ASK { VALUES (?a →?a) {} }', 'twice'],
  ['ASK { VALUES (?a ?b) { (1→) } }', 'one value for each variable'],
  ['ASK { VALUES (?a) { (1 →2) } }', 'one value for each variable'],
  ['ASK { VALUES (?a) { →() } }', 'one value for each variable'],
  ['ASK { ?s →address ?o }', 'Unexpected "address"; expected a predicate'],
  ['ASK { →FILTERisFoo(?s) }', 'Unexpected "FILTERisFoo"'],
  ['ASK { ?s ?p ?o →?a ?b ?c }', 'expected "}" or "."'],
  ['ASK { →<ex:a b> ?p ?o }', 'has no space'],
  ['ASK { ?s ?p "a"@en→_GB }', 'language tag'],
  ['ASK { ?s ?p ?o →SELECT * {} }', 'braces of its own'],
  ['ASK { ?s :p/:q ?o →{| :r 1 |} }', 'property path'],
  ['ASK { FILTER(STR(?a→, ?b)) }', 'STR takes 1 argument'],
  ['ASK { FILTER(REGEX(?a→)) }', 'REGEX takes 2 or 3 arguments'],
  ['ASK { FILTER :f(→DISTINCT ?a) }', 'aggregate'],
  ['SELECT (SUM(→MAX(?a)) AS ?b) {}', 'inside one another'],
  ['ASK { BIND(1 AS ?a) OPTIONAL { GRAPH ?g {} } MINUS {} BIND(1 AS →?g) }', '?g is already in scope'],
  ['ASK {} LIMIT →-1', 'whole number'],
  ['PREFIX →ex:a <ex:> ASK {}', 'expected a prefix'],
  ['INSERT DATA { :s →?p 1 }', 'use WHERE'],
  ['DELETE WHERE { →[ :p ?o ] }', 'blank node'],
  ['DELETE DATA { :s :p 1 →{| :q 2 |} }', 'blank node'],
  ['CLEAR ALL →CLEAR ALL', 'expected ";"'],
])('points at the fault in %j', (marked, words) => {
  const error = failureOf(() => parse(marked.replace('→', '')));
  expect(error).toMatchObject({ code: 'SYNTAX', line: 1, column: marked.indexOf('→') + 1 });
  expect(error.message).toContain(words);
  expect(error.message.length).toBeLessThan(130);
});

it('counts lines by any line ending', () => {
  expect(failureOf(() => parse('\uFEFFASK\r\n{\r\n\n  % }'))).toMatchObject({ line: 4, column: 3 });
});

it.each([{ baseIri: 'relative' }, { prefixes: { p: 'ex:a> <ex:b' } }, { prefixes: { p: 1 } }])(
  'refuses the options %j',
  (options) => {
    expect(failureOf(() => parse('ASK {}', options)).code).toBe('INVALID_ARGUMENT');
  },
);

it('gives a damaged request an algebra or a position', () => {
  const words =
    `SELECT ?s ( SUM ( ?o ) AS ?n ) { ?s :p / ! ^ :q [ :r ( 1 "a" ) ] . << ?s :p _:b >> :q ?o ~ ?r {| :p 1 |}
    OPTIONAL { VALUES ( ?a ) { ( UNDEF ) } FILTER ( ?a IN ( - 1 ) ) } } GROUP BY ?s LIMIT 1`.split(/\s+/);
  const edits = fc.array(fc.tuple(fc.nat(words.length - 1), fc.constantFrom('', ...words)), { maxLength: 3 });
  const property = fc.property(edits, (changes) => {
    let request;
    try {
      request = parse(Object.assign([...words], Object.fromEntries(changes)).join(' '));
    } catch (error) {
      expect(error).toBeInstanceOf(SixfoldError);
      expect(error).toMatchObject({ code: 'SYNTAX', line: 1 });
      expect(error.message).not.toMatch(/undefined|null/);
      return;
    }
    expect(request.form).toBe('select');
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
