import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { IS_FULL, SEED } from '../faults/extent.js';
import { outcomeOf, quadsIn, withStore } from '../faults/stores.js';
import { Random } from '../model/random.js';
import { freshName, inChunks, putTogether, restore, takeApart } from './backups.js';

const FIXTURE = new Uint8Array(readFileSync(new URL('../faults/fixture/format-2.sixfold', import.meta.url)));
const ROUNDS = IS_FULL ? 3000 : 60;
const REFUSALS = ['CORRUPT', 'FORMAT_VERSION', 'INVALID_ARGUMENT'];
const ODD_VALUES = [
  undefined,
  null,
  -1,
  0,
  1,
  1.5,
  2 ** 28,
  2 ** 53,
  '1',
  '__proto__',
  'SPOG',
  [],
  {},
  [[]],
  true,
];

/** Overwrites, inserts, deletes or cuts off. The start, where the lengths and counts are, is hit most. */
function mutate(random, bytes) {
  const result = [...bytes];
  const at = random.below(random.chance(30) ? Math.min(24, bytes.length) : bytes.length);
  const noise = random.some(4, () => random.pick([0, 1, 0x7f, 0x80, 0xff, random.below(256)]));
  result.splice(at, random.pick([noise.length, noise.length, 0, 1, 9, Infinity]), ...noise);
  return Uint8Array.from(result);
}

function mutateJson(random, value) {
  if (typeof value !== 'object' || random.chance(20)) return random.pick(ODD_VALUES);
  const key = random.pick(Object.keys(value));
  return Object.assign(structuredClone(value), { [key]: mutateJson(random, value[key]) });
}

test(
  'a backup with any bytes changed is refused, and the store stays as it was',
  { timeout: 900_000 },
  async () => {
    const [random, name] = [new Random(SEED), freshName()];
    await withStore(name, (store) => store.load('<http://e/s> <http://e/p> 1 .'));
    const before = await withStore(name, quadsIn);
    for (let round = 0; round < ROUNDS; round++) {
      const bytes = mutate(random, FIXTURE);
      if (Buffer.compare(bytes, FIXTURE) === 0) continue;
      const input = inChunks(bytes, 1 + random.below(4000));
      expect(REFUSALS, `round ${round}`).toContain(
        (await outcomeOf(() => restore(name, input, { replace: true }, {}))).code,
      );
    }
    expect(await withStore(name, quadsIn)).toEqual(before);
  },
);

test(
  'one that was given new checksums is refused, or gives a store that can be verified',
  { timeout: 900_000 },
  async () => {
    const [random, name] = [new Random(SEED), freshName()];
    const { header, leaves } = await takeApart(FIXTURE);
    const codes = new Set();
    for (let round = 0; round < ROUNDS; round++) {
      const at = random.below(leaves.length);
      const parts = random.pick([
        () => ({ header: mutateJson(random, header) ?? null, leaves }),
        () => ({ header, leaves: leaves.with(at, mutate(random, leaves[at])) }),
        () => ({ header, leaves: leaves.with(at, mutate(random, leaves[at])) }),
        () => ({ header, leaves: leaves.toSpliced(at, random.below(2), random.pick(leaves)) }),
      ])();
      const { code } = await outcomeOf(() => restore(name, putTogether(parts), { replace: true }, {}));
      expect([undefined, ...REFUSALS], `round ${round}`).toContain(code);
      codes.add(code);
      if (code) continue;
      const verified = await outcomeOf(() => withStore(name, (store) => store.verify(), {}));
      expect([undefined, 'CORRUPT'], `round ${round}`).toContain(verified.code);
    }
    expect(codes).toContain('CORRUPT');
  },
);
