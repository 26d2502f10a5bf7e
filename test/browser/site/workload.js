// A seeded series of commits. Each adds quads that bear its number, so the data says how far a writer came, and the
// seed says what else the store must then hold.
import { literal, namedNode, openStore, quad, startsWith } from '/dist/index.js';
import { isSound, same } from './assertions.js';

const GRAPHS = 4;
/** A load of this many quads is too large for a log record. */
const BULK = 1500;
const KINDS = Object.entries({
  insert: 8,
  insertAll: 5,
  transaction: 3,
  update: 1,
  load: 2,
  compact: 1,
}).flatMap(([kind, weight]) => Array(weight).fill(kind));

const prefixOf = (seed) => `http://e/writer${seed}/`;

/** Never ends. A step adds `count` quads to `graph`, which it empties first if it `replaces`. */
function* stepsOf(seed) {
  let state = seed;
  const below = (limit) =>
    Math.floor(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
  for (let number = 1; ; number++) {
    const kind = KINDS[below(KINDS.length)];
    const replaces = kind === 'transaction' || kind === 'update';
    const isBulk = kind === 'load' || (kind === 'transaction' && below(4) === 0);
    const count =
      kind === 'insert' || kind === 'compact' ? 1 : isBulk ? BULK + below(3 * BULK) : 2 + below(60);
    yield { number, kind, replaces, count, graph: namedNode(prefixOf(seed) + below(GRAPHS)) };
  }
}

const quadsOf = ({ number, count, graph }) =>
  Array.from({ length: count }, (_, n) =>
    quad(
      namedNode(`http://e/${number}/${n}`),
      namedNode(`http://e/p${n % 7}`),
      literal(`${number} item ${n}`),
      graph,
    ),
  );

const tripleText = ({ subject, predicate, object }) =>
  `<${subject.value}> <${predicate.value}> "${object.value}" .`;
const documentOf = (quads) => quads.map(tripleText).join('\n');
const linesOf = (quads) => quads.map((one) => `${one.graph.value} ${tripleText(one)}`).sort();

const WRITES = {
  insert: (store, [only]) => store.insert(only),
  insertAll: (store, quads) => store.insertAll(quads),
  load: (store, quads, graph) => store.load(documentOf(quads), { format: 'ntriples', graph }),
  update: (store, quads, { value }) =>
    store.update(`CLEAR GRAPH <${value}>; INSERT DATA { GRAPH <${value}> { ${documentOf(quads)} } }`),
  transaction: (store, [first, ...rest], graph) =>
    store.transaction(async (tx) => {
      await tx.graph(graph).removeMatching();
      await tx.insert(first);
      await tx.insertAll(rest);
    }),
  compact: (store, [only]) => store.compact().then(() => store.insert(only)),
};

/** Opens a store in which some of the workload's literals are indexed for search. */
export async function openWorkloadStore(name, options, open = openStore) {
  const store = await open(name, options);
  await store.createTextIndex({ predicates: [namedNode('http://e/p0')] });
  return store;
}

/** Yields `{ number, kind }` of each step after `done`, just before it is made. All earlier ones are acknowledged. */
export async function* write(store, seed, done) {
  for (const step of stepsOf(seed)) {
    const { number, kind, graph } = step;
    if (number <= done) continue;
    yield { number, kind };
    await WRITES[kind](store, quadsOf(step), graph);
  }
}

/** Returns how many of the writer's steps are there. Throws if that is under `acknowledged`, or one is there in part. */
export async function checkSteps(reader, seed, acknowledged = 0) {
  const stored = await reader.quadsMatching(null, null, null, startsWith(prefixOf(seed))).toArray();
  const done = stored.reduce((last, { object }) => Math.max(last, parseInt(object.value)), 0);
  if (done < acknowledged) throw new Error(`Step ${acknowledged} was acknowledged, but the last is ${done}.`);
  let kept = [];
  for (const step of stepsOf(seed)) {
    if (step.number > done) break;
    if (step.replaces) kept = kept.filter(({ graph }) => !graph.equals(step.graph));
    kept.push(step);
  }
  same(linesOf(stored), linesOf(kept.flatMap(quadsOf)), `the quads after step ${done} of seed ${seed}`);
  return done;
}

/** Opens and checks the store of a writer that was cut off. */
async function recover(seed, acknowledged, options) {
  const store = await openWorkloadStore(`workload-${seed}`, options);
  const done = await store.transaction((tx) => checkSteps(tx, seed, acknowledged));
  await isSound(store);
  return { store, done };
}

export async function checkStore(seed, acknowledged) {
  const { store } = await recover(seed, acknowledged);
  await store.close();
}

/** Checks the store, and then goes on writing. */
export async function* resume(seed, acknowledged, options) {
  const { store, done } = await recover(seed, acknowledged, options);
  yield* write(store, seed, done);
}
