// A workload of group commits, migrations and restores, in turn. A step that was cut off is made again.
import { fromTerm, namespace, openStore, restoreStore } from '/dist/index.js';
import { isSound, same } from './assertions.js';

const ex = namespace('http://e/');
const KINDS = ['restore', 'group', 'migration'];
const GROUP = 600;
/** Too many for a log record. */
const BULK = 1500;

const kindOf = (number) => KINDS[number % KINDS.length];
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const nameOf = (seed) => `lifecycle-${seed}`;

/** With new blank nodes, so that one which is applied twice shows. */
const bulk = (target, number) =>
  target.load(times(BULK, (n) => `[] <http://e/${number}> ${n} .`).join('\n'), { format: 'turtle' });

const migrationsUpTo = (last) =>
  times(last + 1, Number)
    .filter((number) => kindOf(number) === 'migration')
    .map((number) => (tx) => bulk(tx, number));

const STEPS = {
  group: (store, number) => Promise.all(times(GROUP, (n) => store.insert(ex.s, ex(String(number)), n))),
  async migration({ name }, number, options) {
    await (await openStore(name, { ...options, migrations: migrationsUpTo(number) })).close();
  },
  // The restore takes away what was added after the backup.
  async restore(store, number, options) {
    await store.removeMatching(null, ex(String(number)));
    const file = await new Response(store.backup()).blob();
    await bulk(store, number);
    await restoreStore(store.name, file, { ...options, replace: true });
  },
};

/** A step's report may be lost with its tab, so the store can be some steps ahead of `acknowledged`. */
async function recover(seed, acknowledged, options) {
  const store = await openStore(nameOf(seed), options);
  const last = await store.transaction(async (tx) => {
    const numbers = (await tx.predicates().toArray()).map(({ value }) => Number(value.split('/').at(-1)));
    const last = Math.max(acknowledged + 1, ...numbers);
    for (let number = 1; number <= last; number++) {
      const quads = await tx.quadsMatching(null, ex(String(number))).toArray();
      const values = quads.map(({ object }) => fromTerm(object)).sort((a, b) => a - b);
      const whole = { group: GROUP, migration: BULK, restore: 0 }[kindOf(number)];
      // Of a group, the first writes may be there. Of the others, all or nothing.
      const partial = kindOf(number) === 'group' ? values.length : values.length && BULK;
      same(values, times(number < last ? whole : partial, Number), `the ${kindOf(number)} of step ${number}`);
    }
    return last;
  });
  await isSound(store);
  return { store, last };
}

export async function checkStore(seed, acknowledged) {
  await (await recover(seed, acknowledged)).store.close();
}

export async function* resume(seed, acknowledged, options) {
  const { store, last } = await recover(seed, acknowledged, options);
  for (let number = last; ; number++) {
    yield { number, kind: kindOf(number) };
    await STEPS[kindOf(number)](store, number, options);
  }
}
