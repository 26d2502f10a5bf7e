// What subscriptions cost a write that does not concern them, and how soon one that does is heard of.
import { Tab } from '../rig/tab.js';
import { mean, median } from '../statistics.js';

export const order = 95;
export const defaultDatasets = ['vocabularies'];

const SUBSCRIPTIONS = 1000;
const INSERTS_IN_RUN = 200;
const WRITES_IN_RUN = 15;
/** Longer than a subscription's rest, so that each write stands alone. */
const PAUSE_MS = 40;

/** By subject, by predicate, by object and in SPARQL. Resolves once each has had its first call. */
async function subscribeToOthers(bench, count) {
  const store = bench.store.native;
  const reads = [
    (iri) => store.quadsMatching(iri),
    (iri) => store.objects(null, iri),
    (iri) => store.subjects(null, bench.factory.namedNode('http://bench.example/note'), iri),
    (iri) =>
      store.select('SELECT * { ?s ?p ?o . ?o <http://bench.example/name> ?name }', { bindings: { s: iri } }),
  ];
  bench.stops = [];
  const firstCalls = Array.from({ length: count }, (_, at) => {
    const results = reads[at % reads.length](bench.factory.namedNode(`http://bench.example/other/${at}`));
    return new Promise((resolve, reject) => bench.stops.push(results.subscribe(resolve, reject)));
  });
  await Promise.all(firstCalls);
}

async function insertMany(bench, count) {
  const { factory, store } = bench;
  const predicate = factory.namedNode('http://bench.example/note');
  const times = [];
  for (let at = 0; at < count; at++) {
    const subject = factory.namedNode(`http://bench.example/item/${at}`);
    const added = factory.quad(subject, predicate, factory.literal(`Note number ${at}`));
    times.push((await bench.time(() => store.insert(added))).ms);
  }
  return times;
}

async function cleanUp({ store, factory, stops = [] }) {
  for (const stop of stops) stop();
  return store.native.removeMatching(null, factory.namedNode('http://bench.example/note'));
}

/** The two cases take turns, so a slow minute hits them alike. */
async function timeInserts({ report, runs }, tab) {
  const times = { sixfold: [], 'no subscriptions': [] };
  for (let run = 0; run < 2 * runs; run++) {
    for (const count of run % 2 ? [SUBSCRIPTIONS, 0] : [0, SUBSCRIPTIONS]) {
      await tab.run(subscribeToOthers, count);
      const measured = await tab.measure(`live-insert-${count}`, insertMany, INSERTS_IN_RUN);
      times[count ? 'sixfold' : 'no subscriptions'].push(...measured);
      report.expect('quads inserted beside subscriptions', await tab.run(cleanUp), INSERTS_IN_RUN);
    }
  }
  const { subscriptionReruns } = await tab.run(({ store }) => store.native.stats());
  report.expect('reruns of unrelated subscriptions', subscriptionReruns, 0);
  return times;
}

/** Resolves at the first call. Each later one tells its number of items on a channel that both tabs hear. */
function subscribeToNotes(bench) {
  const channel = new BroadcastChannel('calls');
  const notes = bench.store.native.objects(null, bench.factory.namedNode('http://bench.example/note'));
  return new Promise((resolve, reject) => {
    const next = ({ length }) =>
      length === 0 ? resolve() : channel.postMessage({ length, at: bench.now() });
    bench.stops = [notes.subscribe(next, reject)];
  });
}

/**
 * Gives each tab `bench.now()`, a clock that they share. `timeOrigin` may be off by a millisecond or more between
 * two tabs, so this one is set by the moment at which `Date.now()` ticks.
 */
function setClock(bench) {
  let offset = -Infinity;
  for (const end = Date.now() + 20; Date.now() < end;)
    offset = Math.max(offset, Date.now() - performance.now());
  bench.now = () => offset + performance.now();
}

async function writeAndWait({ factory, store, now }, { count, pauseMs }) {
  const channel = new BroadcastChannel('calls');
  const iri = factory.namedNode('http://bench.example/note');
  const calls = [];
  for (let at = 0; at < count; at++) {
    await new Promise((resolve) => setTimeout(resolve, pauseMs));
    const called = new Promise((resolve) => (channel.onmessage = ({ data }) => resolve(data)));
    const start = now();
    await store.insert(factory.quad(iri, iri, factory.literal(`Note number ${at}`)));
    const call = await called;
    calls.push({ ms: call.at - start, length: call.length });
  }
  channel.close();
  return calls;
}

async function timeCalls({ report, runs }, writer, follower) {
  const count = WRITES_IN_RUN * runs;
  for (const tab of [writer, follower]) await tab.run(setClock);
  await follower.run(subscribeToNotes);
  const calls = await writer.measure('live-call', writeAndWait, { count, pauseMs: PAUSE_MS });
  report.expect(
    'calls that show their write',
    calls.filter(({ length }, at) => length === at + 1).length,
    count,
  );
  await follower.run(cleanUp);
  return { sixfold: calls.map(({ ms }) => ms) };
}

async function withSecondTab({ page }, work) {
  const second = await page.context().newPage();
  await second.goto(page.url());
  const tab = new Tab(
    second,
    await second.evaluateHandle("import('/page/main.js').then(({ bench }) => bench)"),
  );
  await tab.run((bench) => bench.open());
  return work(tab).finally(() => tab.close());
}

export async function run(context) {
  const { rig, report, whole: dataset } = context;
  await rig.each(['sixfold'], (engine) =>
    rig.withLoadedStore(engine, dataset, async (tab) => {
      const inserts = { dataset, peer: 'no subscriptions', results: await timeInserts(context, tab) };
      const work = 'one insert beside 1,000 unrelated subscriptions';
      report.add({ ...inserts, work, figure: median, must: 1.5 });
      report.add({ ...inserts, work: `${work}, mean`, figure: mean });

      const row = { dataset, figure: median };
      report.add({
        ...row,
        work: 'from an insert to its callback',
        results: await timeCalls(context, tab, tab),
      });
      const results = await withSecondTab(tab, (second) => timeCalls(context, tab, second));
      report.add({ ...row, work: 'the same, in another tab', results });
    }),
  );
}
