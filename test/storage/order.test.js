import fc from 'fast-check';
import { quad, toTerm } from 'sixfold';
import { describe, expect, it } from 'vitest';
import { keyOfValue, scaledValueOf } from '../../src/storage/order/keys.js';
import { removing } from '../../src/storage/runs/delta.js';
import { slice } from '../../src/storage/runs/run.js';
import { scanAll } from '../../src/storage/tables/scan-all.js';
import { Task } from '../../src/tasks/task.js';
import { ex, openTestStore, times } from '../open-test-store.js';
import { open } from './rig.js';

const valueOf = (term) => scaledValueOf(term).value;

describe('the key of a value', () => {
  it('never contradicts the order of two doubles', () => {
    const doubles = fc.oneof(fc.double({ noNaN: true }), fc.integer({ min: -3, max: 3 }));
    const property = fc.property(doubles, doubles, (a, b) => {
      expect(Math.sign(keyOfValue(a) - keyOfValue(b))).toBeOneOf([0, a < b ? -1 : a > b ? 1 : 0]);
    });
    fc.assert(property, { seed: 7, numRuns: 300 });
  });

  it('tells the milliseconds of this century apart', () => {
    const late = Date.parse('2099-12-31T23:59:59.998Z');
    expect(keyOfValue(late)).toBeLessThan(keyOfValue(late + 1));
  });

  it('is the same whatever the lexical form', () => {
    for (const term of ['#short 07', '#decimal 7.0', '#double 0.7e1'])
      expect(scaledValueOf(term)).toEqual({ scale: 'number', value: 7 });
    expect(keyOfValue(valueOf('#double -0'))).toBe(keyOfValue(0));
    expect(scaledValueOf('#dateTimeStamp 1970-01-01T01:00:00.0009+01:00')).toEqual({
      scale: 'dateTime',
      value: 0,
    });
  });

  it.each([
    '"7',
    '#double NaN',
    '#byte 128',
    '#date 2023-02-29',
    '#date 1000100-02-29',
    '#date 01000000-01-01',
    '#gYear 195',
    `#gYear ${'9'.repeat(201)}`,
    '#gYear 1950-06',
    '#gYearMonth 1950',
    '#gYearMonth 1950-13',
    '#dateTimeStamp 1000000-01-01T00:00:00',
  ])('is not given to %s', (term) => expect(scaledValueOf(term).scale).toBe('other'));
});

describe('the value of a date', () => {
  it('is its first instant', () => {
    expect(scaledValueOf('#gYear 1950')).toEqual({ scale: 'gYear', value: Date.parse('1950-01-01T00:00Z') });
    expect(valueOf('#gYear -0447-05:00')).toBe(Date.parse('-000447-01-01T05:00Z'));
    expect(scaledValueOf('#gYearMonth 1950-06Z')).toEqual({
      scale: 'gYearMonth',
      value: Date.parse('1950-06'),
    });
    expect(valueOf('#dateTime 275760-09-14T00:00:00Z')).toBe(8.64e15 + 86_400_000);
    expect(valueOf('#date -271821-04-19')).toBe(-8.64e15 - 86_400_000);
    expect(valueOf('#date 1000400-03-01') - valueOf('#date 1000400-02-28')).toBe(2 * 86_400_000);
    expect(valueOf('#date -1000100-03-01') - valueOf('#date -1000100-02-28')).toBe(86_400_000);
  });

  it('grows with any year', () => {
    const years = [
      '9'.repeat(200),
      `1${'0'.repeat(30)}`,
      '13800000000',
      '66000001',
      '66000000',
      '300000',
      '0447',
    ];
    const ascending = [...years.map((year) => `-${year}`), '0000', ...years.toReversed()];
    const keys = ascending.map((year) => keyOfValue(valueOf(`#dateTime ${year}-06-01T00:00:00Z`)));
    expect(keys).toEqual([...new Set(keys)].sort((a, b) => a - b));
  });
});

it('has verify report a row that the order lacks', async () => {
  const store = await openTestStore();
  await store.insertAll(times(5, (n) => quad(ex('s'), ex('p'), toTerm(n))));
  await store.close();
  const storage = await open(store.name);
  await storage.write(new Task(), true, async (draft) => {
    const { value } = await scanAll(draft.tables, 'order', draft.task).next();
    await draft.change('order', removing(slice(value, 1, 2)));
    draft.requireCheckpoint();
  });
  await storage.close();
  const { problems } = await (await openTestStore({ name: store.name })).verify();
  expect(problems).toEqual(['The order by value does not agree with the quads.']);
});
