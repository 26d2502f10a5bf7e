// A longer run: MODEL_SEED=100 MODEL_RUNS=50 MODEL_STEPS=400 npx vitest run --project node test/model
import { expect, it } from 'vitest';
import { openTestStore, showAll, shown, times, TINY } from '../open-test-store.js';
import { Random } from './random.js';
import { checkFailedWrite, checkRead, checkWrite } from './steps.js';

const { MODEL_SEED = 1, MODEL_RUNS = 3, MODEL_STEPS = 80 } = process.env;

const SETTINGS = [
  { tuning: TINY, cacheBytes: 16_384 },
  { tuning: { ...TINY, leafWeight: 1024, recordWeight: 32_768, logRecords: 40, logWeight: 65_536 } },
  { tuning: { ...TINY, leafWeight: 1024, fanout: 8 }, cacheBytes: 0 },
];

/** Returns the model as it is after the commit or the rollback. */
async function checkTransaction(random, store, other, model) {
  const own = new Map(model);
  const rollBack = random.chance(30) ? new Error('roll back') : undefined;
  const outcome = store.transaction(async (tx) => {
    for (let steps = random.below(5); steps >= 0; steps--) {
      if (random.chance(20)) await checkFailedWrite(random, tx);
      else await checkWrite(random, tx, own);
      if (random.chance(50)) await checkRead(random, tx, own);
    }
    await checkRead(random, random.pick([store, other]), model);
    if (rollBack) throw rollBack;
  });
  await outcome.catch((error) => {
    if (error !== rollBack) throw error;
  });
  return rollBack ? model : own;
}

async function run(seed) {
  const random = new Random(seed);
  const settings = SETTINGS[seed % SETTINGS.length];
  const first = await openTestStore(settings);
  const connect = () => openTestStore({ ...settings, name: first.name });
  const stores = [first, await connect()];
  let model = new Map();
  let snapshots = [];
  let writer = 0;

  for (let step = 0; step < MODEL_STEPS; step++) {
    const store = stores[writer];
    const other = stores[1 - writer];
    const roll = random.below(100);
    if (roll < 45) await checkWrite(random, store, model);
    else if (roll < 48) await checkFailedWrite(random, store);
    else if (roll < 58) model = await checkTransaction(random, store, other, model);
    else if (roll < 66) snapshots.push({ store, reader: await store.snapshot(), model: new Map(model) });
    else if (roll < 70) await snapshots.shift()?.reader.close();
    else if (roll < 74) await store.compact();
    else if (roll < 77) expect(await store.verify()).toEqual({ ok: true, problems: [] });
    else if (roll < 81) {
      await store.close();
      snapshots = snapshots.filter((snapshot) => snapshot.store !== store);
      stores[writer] = await connect();
    } else if (roll < 90) {
      // A write always starts from the latest commit, whether or not word of that has arrived.
      writer = 1 - writer;
      await checkWrite(random, other, model);
    }

    for (let reads = 0; reads < 3; reads++) await checkRead(random, stores[writer], model);
    const snapshot = random.pick(snapshots);
    if (snapshot && random.chance(40)) await checkRead(random, snapshot.reader, snapshot.model);
  }

  await Promise.all(stores.map((store) => store.close()));
  const last = await connect();
  expect(await shown(last.quadsMatching())).toEqual(showAll(model.values()));
  expect(await last.verify()).toEqual({ ok: true, problems: [] });
}

it.each(times(Number(MODEL_RUNS), (at) => Number(MODEL_SEED) + at))(
  'agrees with a plain set through random reads and writes (seed %i)',
  run,
  MODEL_STEPS * 1000,
);
