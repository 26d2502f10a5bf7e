import { namedNode } from 'sixfold';
import { attachRemote } from 'sixfold/sync';
import { describe, expect, test } from 'vitest';
import { Random } from '../model/random.js';
import { ex, TINY } from '../open-test-store.js';
import { injectFault } from './inject.js';
import { bytesOf, expireLeases, headIn, leaksIn, NO_LEAKS, readRecords, writeRecords } from './records.js';
import { IS_FULL, sample, SEED } from './extent.js';
import { notes, open, outcomeOf, quadsIn, remotesIn, serving, withStore, wordsIn } from './stores.js';

const NAME = 'failing';
const URL = 'http://localhost/notes';
const TUNING = {
  ...TINY,
  leafWeight: 128,
  logRecords: 3,
  stageBytes: 256,
  chunkQuads: 12,
  recordWeight: 400,
};
const SAMPLE = 2;

/** What a call may end in. After one lost connection or timeout it must succeed, since the store tries again. */
const CODES = {
  abort: 'STORAGE',
  quota: 'QUOTA',
  'lost connection': undefined,
  timeout: undefined,
  outage: 'STORAGE',
};

const load = (store, text) => store.load(text, { format: 'nquads' });
const insert = (store) => store.insert(ex('s0'), ex('p0'), 'note more');
const attach = (store, text, etag) => attachRemote(store, { url: URL, fetch: serving(text, etag) });

/** `start` gives the call that is to fail. `checkpoints` says whether it writes pages. */
const SCENARIOS = {
  'an insert': { checkpoints: false, start: (store) => () => insert(store) },
  'a checkpoint': {
    checkpoints: true,
    async prepare(store) {
      await store.insert(ex('s1'), ex('p0'), 'note early');
      await store.remove(ex('s0'), ex('p0'), 'note 0');
    },
    start: (store) => () => insert(store),
  },
  'a bulk load': { checkpoints: true, start: (store) => () => load(store, notes(15, 40)) },
  'a compaction': {
    checkpoints: true,
    prepare: (store) => store.removeMatching(ex('s1')),
    start: (store) => () => store.compact(),
  },
  'a text-index build': { checkpoints: true, start: (store) => () => store.createTextIndex() },
  'a pull': {
    checkpoints: true,
    async prepare(store) {
      await (await attach(store, notes(0, 6), '"1"')).pull();
      await store.insert(ex('mine'), ex('p0'), 'note local', namedNode(URL));
    },
    async start(store) {
      const remote = await attach(store, notes(3, 14), '"2"');
      return () => remote.pull();
    },
  },
};

const observe = async (store) => ({
  quads: await quadsIn(store),
  found: await wordsIn(store, 'note'),
  remotes: await remotesIn(store),
});

/** The fault stays armed until the store has closed, so that it reaches the checkpoints and sweeps that follow a call. */
async function run(scenario, records, kind, at) {
  await writeRecords(NAME, records);
  const store = await open(NAME, TUNING);
  const call = await scenario.start(store);
  const fault = injectFault(kind, at);
  try {
    const { code } = await outcomeOf(call);
    if (!code || kind === 'outage') return { fault, code };
    fault.stop();
    return { fault, code, seen: await observe(store) };
  } finally {
    await store.close();
    fault.stop();
  }
}

describe.each(Object.entries(SCENARIOS))('%s', (title, scenario) => {
  let rehearsal;
  async function rehearse() {
    await writeRecords(NAME, await emptyStore());
    const prepare = async (store) => {
      await load(store, notes(0, 20));
      await scenario.prepare?.(store);
      return observe(store);
    };
    const before = await withStore(NAME, prepare, TUNING);
    const records = await readRecords(NAME);
    const { fault, code } = await run(scenario, records, 'abort', Infinity);
    expect(code).toBeUndefined();
    expect(headIn(await readRecords(NAME)).generation > headIn(records).generation).toBe(
      scenario.checkpoints,
    );
    return { records, before, after: await withStore(NAME, observe, TUNING), steps: fault.steps };
  }

  test.each(Object.keys(CODES))(
    'is all or nothing, whichever step meets this fault: %s',
    { timeout: 900_000 },
    async (kind) => {
      const { records, before, after, steps } = await (rehearsal ??= rehearse());
      const random = new Random(SEED + title.length * kind.length);
      const chosen = sample(random, Array(steps).keys(), SAMPLE);
      let [struck, failed] = [0, 0];
      for (const at of chosen) {
        const where = `step ${at} of ${steps}`;
        const { fault, code, seen } = await run(scenario, records, kind, at);
        if (fault.hasStruck) struck++;
        if (code) failed++;
        expect([undefined, CODES[kind]], where).toContain(code);
        if (seen) expect(seen, where).toEqual(before);

        await expireLeases(NAME);
        const check = async (store) => {
          expect(await observe(store), where).toEqual(code ? before : after);
          expect((await store.verify()).problems, where).toEqual([]);
        };
        await withStore(NAME, check, TUNING);
        expect(leaksIn(await readRecords(NAME)), where).toEqual(NO_LEAKS);
      }
      // Timers decide how many steps the locks take, so a run may end before the last few.
      expect(struck).toBeGreaterThanOrEqual(chosen.length / 2);
      if (IS_FULL && CODES[kind]) expect(failed).toBeGreaterThan(0);
    },
  );
});

async function emptyStore() {
  await withStore('empty', () => {});
  return readRecords('empty');
}

test('on a full disk a store opens and answers, refuses writes, and takes them again once there is space', async () => {
  await withStore('full', (store) => load(store, notes(0, 20)));
  const fault = injectFault('full disk', 0);
  try {
    await withStore('full', async (store) => {
      expect(await quadsIn(store)).toHaveLength(20);
      expect(await outcomeOf(() => insert(store))).toEqual({ code: 'QUOTA' });
      expect(await store.count()).toBe(20);
      fault.stop();
      expect(await insert(store)).toBe(true);
    });
  } finally {
    fault.stop();
  }
});

test(
  'replacing a graph with fresh terms 50 times takes less than twice the space of one load',
  { timeout: 900_000 },
  async () => {
    const [size, tuning] = IS_FULL
      ? [10_000, {}]
      : [120, { ...TINY, leafWeight: 1024, fanout: 16, chunkQuads: 64 }];
    const version = (round) =>
      Array.from(
        { length: size },
        (_, n) => `<http://e/${round}/s${n >> 2}> <http://e/p${n % 4}> "${round} ${n}" <http://e/g> .\n`,
      ).join('');
    await withStore('fresh', (store) => load(store, version(50)), tuning);
    const churn = async (store) => {
      for (let round = 0; round <= 50; round++) {
        await store.transaction(async (tx) => {
          await tx.removeMatching(null, null, null, ex('g'));
          await load(tx, version(round));
        });
      }
      expect(await store.count()).toBe(size);
      // While the store is still open: space must not wait for a close.
      const limit = 2 * bytesOf(await readRecords('fresh'));
      await expect
        .poll(async () => bytesOf(await readRecords('churned')), { timeout: 20_000 })
        .toBeLessThan(limit);
    };
    await withStore('churned', churn, tuning);
  },
);
