import { expect, it } from 'vitest';
import { describe, excerpt } from '../../src/errors/describe.js';
import { openError, sealError } from '../../src/errors/envelope.js';
import { hasCode, SixfoldError } from '../../src/errors/error.js';

const sent = (error) => openError(structuredClone(sealError(error)));

it('carries the class, code, place and cause of an error between threads', () => {
  const cause = new DOMException('Full.', 'QuotaExceededError');
  const error = sent(new SixfoldError('SYNTAX', 'Bad.', { line: 2, column: 3, cause }));
  expect(hasCode(error, 'SYNTAX')).toBe(true);
  expect(error).toMatchObject({ name: 'SixfoldError', message: 'Bad.', line: 2, column: 3 });
  expect(error.cause).toMatchObject({ name: 'QuotaExceededError', message: 'Full.' });
});

it('adds no field that the error lacked', () => {
  const error = sent(new SixfoldError('CLOSED', 'Closed.'));
  expect(['line', 'column', 'cause'].filter((field) => field in error)).toEqual([]);
});

it.each([new TypeError('oops'), 'oops'])('reports the unexpected %s as INTERNAL', (thrown) => {
  expect(sent(thrown)).toMatchObject({ code: 'INTERNAL', message: expect.stringContaining('oops') });
});

it('names a value without running its code', () => {
  const values = [Object.create(null), Symbol('s'), null, [], () => {}, 'a"b'];
  expect(values.map(describe)).toEqual([
    'an object',
    'Symbol(s)',
    'null',
    'an array',
    'a function',
    'the string "a\\"b"',
  ]);
  expect(describe(Promise.resolve())).toContain('await');
});

it('quotes only the start of a long text', () => {
  expect(excerpt('x'.repeat(1000))).toBe(`"${'x'.repeat(80)}…"`);
});
