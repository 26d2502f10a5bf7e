// What keeping a remote document costs once it is there. The server is a `fetch` in the page, so no download is timed.
import { median } from '../statistics.js';

export const order = 96;
// The suite makes its own documents. Naming one dataset has it run once.
export const defaultDatasets = ['vocabularies'];

const TRIPLES = 100_000;
const SMALL_TRIPLES = 1_000;
const CHANGES = 10;
const PENDING_CALLS = 25;

/** Attaches a document of `size` triples. `bench.publish(n)` gives n of them, evenly spread, other values. */
async function attach(bench, size) {
  const { attachRemote } = await import('sixfold/sync');
  let etag, body;
  bench.publish = (changes) => {
    const step = Math.floor(size / changes);
    const lines = Array.from({ length: size }, (_, at) => {
      const value = at % step === 0 && at < step * changes ? `Changed ${at}` : `Value ${at}`;
      return `:item${Math.floor(at / 10)} :property${at % 10} "${value}" .\n`;
    });
    etag = `"${changes}"`;
    body = new TextEncoder().encode(`@prefix : <http://bench.example/> .\n${lines.join('')}`);
  };
  const fetch = async (_, { headers }) =>
    headers['if-none-match'] === etag
      ? new Response(null, { status: 304 })
      : new Response(body, { headers: { etag, 'content-type': 'text/turtle' } });
  bench.remote = await attachRemote(bench.store.native, { url: 'http://bench.example/document', fetch });
  bench.publish(0);
}

/** `pages` counts every record but those that lengthen the log, and so includes a checkpoint's head. */
async function pull({ store, remote, time }) {
  const before = await store.native.stats();
  const { ms, result } = await time(() => remote.pull());
  const after = await store.native.stats();
  const records = after.io.recordsWritten - before.io.recordsWritten;
  const pages = records - Math.max(0, after.logRecords - before.logRecords);
  return { ms, records, pages, ...result.pulled };
}

async function timePending({ store, remote, factory, time }, { edits, calls }) {
  const iri = (name) => factory.namedNode(`http://bench.example/${name}`);
  const quads = Array.from({ length: edits }, (_, at) =>
    factory.quad(iri(`item${at % 100}`), iri('note'), factory.literal(`Note ${at}`), remote.graph),
  );
  await store.native.insertAll(quads);
  // One call is near the clock's resolution, so they are timed together.
  const { ms, result } = await time(async () => {
    let found = 0;
    for (let call = 0; call < calls; call++) found += (await remote.pending()).added.length;
    return found;
  });
  await store.native.removeAll(quads);
  return { ms: ms / calls, found: result / calls };
}

async function measure({ rig, report }, size) {
  return rig.withEmptyStore('sixfold', async (tab) => {
    await tab.run(attach, size);
    const first = await tab.measure(`sync-first-${size}`, pull);
    const unchanged = await tab.measure(`sync-304-${size}`, pull);
    await tab.run((bench, changes) => bench.publish(changes), CHANGES);
    const refresh = await tab.measure(`sync-refresh-${size}`, pull);
    const changes = [first, unchanged, refresh].map(({ added, removed }) => `+${added} -${removed}`);
    report.expect('changes pulled', changes.join(), `+${size} -0,+0 -0,+${CHANGES} -${CHANGES}`);

    const pending = {};
    for (const edits of [10, 1000]) {
      const label = `sync-pending-${edits}-${size}`;
      pending[edits] = await tab.measure(label, timePending, { edits, calls: PENDING_CALLS });
      report.expect('pending edits', pending[edits].found, edits);
    }
    return { first, unchanged, refresh, pending };
  });
}

export async function run(context) {
  const { report, runs, options } = context;
  if (!options.engines.includes('sixfold')) return;
  const size = Math.max(SMALL_TRIPLES, Math.min(TRIPLES, options.quads));
  const [large, small] = [[], []];
  for (let run = 0; run < runs; run++) {
    large.push(await measure(context, size));
    small.push(await measure(context, SMALL_TRIPLES));
  }

  const dataset = { name: `document of ${size.toLocaleString('en')}` };
  const smallName = `document of ${SMALL_TRIPLES.toLocaleString('en')}`;
  const add = (work, ours, [peer, theirs], row) =>
    report.add({ work, dataset, peer, results: { [peer]: theirs, sixfold: ours }, figure: median, ...row });
  const of = (results, step, figure) => results.map((result) => result[step][figure]);
  const first = (figure) => ['first pull', of(large, 'first', figure)];
  const atMost = (must) => ({ unit: 'count', absolute: true, must });

  const refresh = `refresh with ${CHANGES} changes`;
  add(refresh, of(large, 'refresh', 'ms'), first('ms'), { must: 1 });
  add(`${refresh}, records written`, of(large, 'refresh', 'records'), first('records'), atMost(CHANGES));
  add(`${refresh}, pages written`, of(large, 'refresh', 'pages'), first('pages'), atMost(CHANGES));
  add('a 304', of(large, 'unchanged', 'ms'), []);
  add('a 304, pages written', of(large, 'unchanged', 'pages'), [], atMost(0));
  for (const edits of [10, 1000]) {
    const times = (results) => results.map(({ pending }) => pending[edits].ms);
    add(`pending() with ${edits.toLocaleString('en')} edits`, times(large), [smallName, times(small)]);
  }
}
