import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ByteReader, ByteWriter } from '../../src/storage/runs/bytes.js';
import { openJson, sealJson } from '../../src/storage/records/checksum.js';
import { awkwardText } from './models.js';

const CORRUPT = expect.objectContaining({ code: 'CORRUPT' });

it('reads back any sequence of integers and texts', () => {
  const item = fc.oneof(
    fc.tuple(fc.constant('uint'), fc.oneof(fc.nat(), fc.maxSafeNat())),
    fc.tuple(fc.constant('int'), fc.integer({ min: -(2 ** 51), max: 2 ** 51 })),
    fc.tuple(fc.constant('text'), fc.oneof(awkwardText, fc.string({ unit: 'binary', size: 'large' }))),
  );
  fc.assert(
    fc.property(fc.array(item), (items) => {
      const writer = new ByteWriter();
      for (const [kind, value] of items) writer[kind](value);
      const reader = new ByteReader(writer.bytes.slice(0, writer.length));
      expect(items.map(([kind]) => [kind, reader[kind]()])).toEqual(items);
      expect(reader.done).toBe(true);
    }),
    { seed: 1 },
  );
});

it.each([
  ['a number that is absent', 'uint', []],
  ['a number that is cut off', 'uint', [128]],
  ['a number without an end', 'uint', [...Array(12).fill(255), 1]],
  ['a text that is shorter than its length', 'text', [3, 97]],
  ['a text that is not UTF-8', 'text', [1, 255]],
])('reports %s as damage', (_, kind, bytes) => {
  expect(() => new ByteReader(Uint8Array.from(bytes))[kind]()).toThrow(CORRUPT);
});

it('notices every flipped bit of a record', () => {
  const record = sealJson(7, { a: 1 });
  expect(openJson(7, record, 'it')).toEqual({ a: 1 });
  for (let bit = 0; bit < 8 * record.length; bit++) {
    const damaged = record.with(bit >> 3, record[bit >> 3] ^ (1 << (bit & 7)));
    expect(() => openJson(7, damaged, 'it')).toThrow(CORRUPT);
  }
});

it('refuses a sound record under another key, and what is no record', () => {
  for (const key of [8, 7 + 2 ** 32]) expect(() => openJson(key, sealJson(7, {}), 'it')).toThrow(CORRUPT);
  for (const value of [undefined, 'text', new Uint8Array(3)]) {
    expect(() => openJson(7, value, 'it')).toThrow(CORRUPT);
  }
});
