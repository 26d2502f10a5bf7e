import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Task } from '../../src/tasks/task.js';
import { errorCodeOf, ex, times } from '../open-test-store.js';
import { E, rowsOf, storeOf } from './ask-store.js';

/** With 2,000 triples, eight billion solutions. */
const PRODUCT = '?a ?b ?c. ?d ?e ?f. ?g ?h ?i';
const DATA = times(2000, (n) => `:s${n} :p :s${(n + 1) % 2000}.`).join(' ');

const select = (text) => (store, options) => store.select(text, options).toArray();

async function stream(store, options) {
  for await (const batch of store.select(`SELECT * { ${PRODUCT} }`, options).batches()) {
    expect(batch.length).toBeGreaterThan(0);
  }
}

const HOLDING = [
  ['sorted', select(`SELECT * { ${PRODUCT} } ORDER BY ?i`)],
  ['distinct', select(`SELECT (COUNT(*) AS ?n) { SELECT DISTINCT * { ${PRODUCT} } }`)],
  ['grouped', select(`SELECT (COUNT(*) AS ?n) { ${PRODUCT} } GROUP BY ?a ?d ?g`)],
  ['concatenated', select(`SELECT (GROUP_CONCAT(?a) AS ?all) { ${PRODUCT} }`)],
  ['hashed', select(`SELECT * { VALUES ?z { 1 2 } OPTIONAL { SELECT * { ${PRODUCT} } } } LIMIT 1`)],
  ['put in an array', select(`SELECT * { ${PRODUCT} }`)],
  [
    'constructed',
    (store, options) => store.construct(`CONSTRUCT { ?a ?d ?g } { ${PRODUCT} }`, options).toArray(),
  ],
  [
    'inserted',
    (store, options) => store.update(`CLEAR NAMED; INSERT { ?a ?d ?g } WHERE { ${PRODUCT} }`, options),
  ],
];

const ENDLESS = [
  ['streamed', stream],
  ['counted', select(`SELECT (COUNT(*) AS ?n) { ${PRODUCT} }`)],
  ['cut to its top', select(`SELECT * { ${PRODUCT} } ORDER BY ?i LIMIT 1`)],
  ['filtered away', select(`SELECT * { ${PRODUCT} FILTER(?a = ?b || ?d = ?e || ?g = ?h) }`)],
  ['skipped', select(`SELECT * { ${PRODUCT} } OFFSET 7000000000`)],
  ['tested for', select(`SELECT * { FILTER EXISTS { ${PRODUCT} FILTER(?a = ?b || ?d = ?e || ?g = ?h) } }`)],
  ['made of paths', select('SELECT (COUNT(*) AS ?n) { ?a :p* ?b. ?b :p+ ?c }')],
];

async function expectUsable(store) {
  await store.update('INSERT DATA { :new :p 1 }', E);
  expect(await rowsOf(store, 'SELECT (COUNT(*) AS ?n) { ?s ?p ?o }')).toEqual(['2001']);
  expect(await store.count()).toBe(2002);
}

describe('a triple cross product', () => {
  it.each([...ENDLESS, ...HOLDING])(
    'that is %s lets other calls through, and ends on its signal',
    async (_name, run) => {
      const store = await storeOf(`${DATA} :g { :a :p 1 }`);
      const controller = new AbortController();
      const outcome = errorCodeOf(run(store, { ...E, signal: controller.signal }));
      for (let round = 0; round < 3; round++) {
        await new Promise((resolve) => setTimeout(resolve));
        expect(await store.count(ex('s5'))).toBe(1);
      }
      controller.abort();
      expect(await outcome).toBe('ABORTED');
      await expectUsable(store);
    },
  );

  it.each(HOLDING)('that is %s ends at the budget', async (_name, run) => {
    const store = await storeOf(`${DATA} :g { :a :p 1 }`, { limits: { queryBytes: 2 ** 20 } });
    expect(await errorCodeOf(run(store, E))).toBe('LIMIT');
    await expectUsable(store);
  });
});

describe('a query offers to give up the thread', () => {
  async function offersIn(work) {
    const pace = vi.spyOn(Task.prototype, 'pace');
    onTestFinished(() => pace.mockRestore());
    await work();
    return pace.mock.calls.length;
  }

  it('between batches that are each quick to make', async () => {
    const store = await storeOf(DATA);
    let [clock, batches, hasYielded] = [performance.now(), 0, false];
    const now = vi.spyOn(performance, 'now').mockImplementation(() => clock);
    onTestFinished(() => now.mockRestore());
    for await (const batch of store.select(`SELECT * { ${PRODUCT} }`).batches()) {
      expect(batch.length).toBeGreaterThan(0);
      clock += 5;
      if (++batches === 3) setImmediate(() => (hasYielded = true));
      if (hasYielded || batches === 20) break;
    }
    expect(hasYielded).toBe(true);
  });

  it('between solutions that fill a large template', async () => {
    const store = await storeOf(times(100, (n) => `:s :p ${n}.`).join(' '));
    const query = `CONSTRUCT { ${':s :q ?none. '.repeat(4095)} } { :s :p ?o }`;
    expect(await offersIn(() => store.construct(query, E).toArray())).toBeGreaterThanOrEqual(50);
  });

  it('between long texts that an expression reads', async () => {
    const store = await storeOf(times(100, (n) => `:s :p "${'a'.repeat(20_000)}${n}".`).join(' '));
    const query = 'SELECT ?o { :s :p ?o FILTER REGEX(?o, "b") }';
    expect(await offersIn(() => store.select(query, E).toArray())).toBeGreaterThanOrEqual(100);
  });
});
