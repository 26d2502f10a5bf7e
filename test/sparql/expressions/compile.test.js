import { expect, it } from 'vitest';
import {
  compileCondition,
  compileExpression,
  isDeterministic,
} from '../../../src/sparql/expressions/compile.js';
import { valueOf } from '../../../src/sparql/expressions/value.js';
import { isBlankLabel } from '../../../src/terms/grammar.js';
import { evaluate, newEnvironment, parse } from './evaluate.js';

it('reads each variable from its column, row after row', () => {
  const subtract = compileExpression(parse('?a - ?b + 2 * 5'), ['?b', '?a'], newEnvironment());
  const [one, three] = ['#integer 1', '#integer 3'].map(valueOf);
  const rows = [
    [one, three],
    [three, one],
    [one, undefined],
  ];
  expect(rows.map((row) => subtract(row)?.term)).toEqual(['#integer 12', '#integer 8', undefined]);
});

it('takes an error in a condition as false', () => {
  const holds = compileCondition(parse('?x'), ['?x'], newEnvironment());
  const values = [valueOf('"a'), valueOf('"'), valueOf('<urn:a'), undefined];
  expect(values.map((value) => holds([value]))).toEqual([true, false, false, false]);
});

it('follows a pattern and flags that change from row to row', () => {
  const matches = compileCondition(parse('REGEX("a", ?p, ?f)'), ['?p', '?f'], newEnvironment());
  const [upper, lower, none, fold] = ['"A', '"a', '"', '"i'].map(valueOf);
  const rows = [
    [upper, none],
    [upper, fold],
    [upper, none],
    [lower, none],
  ];
  expect(rows.map(matches)).toEqual([false, true, false, true]);
});

it('reaches no limit in a constant branch that is not taken', () => {
  const overLong = `${'9'.repeat(6000)} * ${'9'.repeat(6000)}`;
  expect(evaluate(`IF(?x, 1, ${overLong})`, { x: '#boolean true' }).term).toBe('#integer 1');
});

it.each(['RAND()', 'UUID()', 'STRUUID()', 'BNODE()'])('gives a new %s in each row', (text) => {
  const expression = parse(`COALESCE(${text})`);
  const next = compileExpression(expression, [], newEnvironment());
  expect(new Set(Array.from({ length: 50 }, () => next([]).term)).size).toBe(50);
  expect(isDeterministic(expression)).toBe(false);
});

it('counts NOW and EXISTS as deterministic', () => {
  expect(isDeterministic(parse('YEAR(NOW()) > ?x && EXISTS { ?s ?p ?o }'))).toBe(true);
});

it('makes version 4 UUIDs', () => {
  expect(evaluate('UUID()').term).toMatch(
    /^<urn:uuid:[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/,
  );
});

it('gives one blank node for each string, solution and run', () => {
  const environment = newEnvironment();
  const label = (name, run = environment) => evaluate('BNODE(?name)', { name: `"${name}` }, run).text;
  const first = label('a b.');
  expect(isBlankLabel(first)).toBe(true);
  expect(label('a b.')).toBe(first);
  expect(label('other')).not.toBe(first);
  expect(label('a b.', newEnvironment())).not.toBe(first);
  environment.solution++;
  expect(label('a b.')).not.toBe(first);
});
