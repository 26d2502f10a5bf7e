// A notes app on collections, beside the same app on Dexie, and beside itself with ten times the notes.
import { mapValues } from '../query-timing.js';
import { peakWorkerMemory } from '../rig/worker-memory.js';
import { mean, median, medianOf } from '../statistics.js';

export const order = 80;
export const defaultDatasets = ['shop'];
export const hasOwnData = true;

const ENGINES = ['sixfold', 'dexie'];
const NOTES = { name: '20,000 notes', count: 20_000 };
const MANY_NOTES = { name: '200,000 notes', count: 200_000 };
const BASE = 'on 20,000';

const PAGE = 50;
const READS_IN_RUN = 100;
const EDITS_IN_RUN = 200;
/** A start is short and varies much, so it is run more often than other work. */
const STARTS_IN_RUN = 5;

/** Resolves to the time that the notes take. Only a few of them are made before that starts, if `isLazy`. */
async function fill(bench, { count, isLazy }) {
  const { app, notesOf, eventsOf } = await bench.notes();
  await app.putEvents(eventsOf(count / 2));
  const notes = isLazy ? notesOf(count) : [...notesOf(count)];
  return (await bench.time(() => app.putAll(notes))).ms;
}

/** Each read is of the store's state, and none is cached. Resolves to the times, and to a digest of the last answer. */
async function read(bench, { what, size, repeats }) {
  const { app, STATES, noteOf } = await bench.notes();
  const reads = {
    newest: () => app.newest(size),
    later: (at) => app.newestAfter(noteOf(at % 5, 1), size),
    state: (at) => app.newestIn(STATES[at % STATES.length], size),
    all: () => app.all(),
  };
  const times = [];
  let notes;
  // The first round fills the caches.
  for (let at = 0; at < 2 * repeats; at++) {
    const { ms, result } = await bench.time(() => reads[what](at % repeats));
    if (at >= repeats) times.push(ms);
    notes = result;
  }
  if (what === 'all') notes.sort((a, b) => (a.id < b.id ? -1 : 1));
  const digest = await crypto.subtle.digest('SHA-1', new TextEncoder().encode(JSON.stringify(notes)));
  return { times, answer: `${notes.length} notes with digest ${new Uint32Array(digest)[0]}` };
}

/**
 * Opens one note after another and gives it a new title and date, with no pause. With `size`, each edit lasts until
 * the live list has it.
 */
async function edit(bench, { count, round, repeats, size }) {
  const { app, noteOf, LAST_EDIT } = await bench.notes();
  let onList;
  const listed = (accepts) => new Promise((resolve) => (onList = (notes) => accepts(notes) && resolve()));
  const first = listed(() => true);
  const stop = size && app.watchNewest(size, (notes) => onList(notes), reportError);
  if (size) await first;

  const times = [];
  for (let at = 2 * round * repeats; at < 2 * (round + 1) * repeats; at++) {
    const note = await app.get(noteOf((at * 7919) % count, count).id);
    const changes = { title: `${note.title} ${at}`, edited: new Date(LAST_EDIT + at) };
    const shown = size && listed((notes) => notes.length === size && notes[0].title === changes.title);
    const write = () =>
      size ? Promise.all([app.update(note.id, changes), shown]) : app.put({ ...note, ...changes });
    times.push((await bench.time(write)).ms);
  }
  if (size) stop();
  // The first half warms up, as with reads.
  return { times: times.slice(repeats), answer: (await app.newest(3)).map(({ title }) => title).join() };
}

const readOf =
  (what, repeats = READS_IN_RUN) =>
  (tab) =>
    tab.measure(`app-${what}`, read, { what, size: PAGE, repeats });

/** A later round has later dates. */
const editOf =
  (label, size) =>
  (tab, { count }, round) =>
    tab.measure(`app-${label}`, edit, { count, round, repeats: EDITS_IN_RUN, size });

const timesOf = (results) => results.flatMap(({ times }) => times);
const figure = (results) => median(timesOf(results));

/** The rows that `scale` are repeated on more notes. */
const ROWS = [
  { work: 'read all', measure: readOf('all', 2), must: 1, aim: 0.5 },
  { work: 'the newest 50, warm', measure: readOf('newest'), must: 2, aim: 0.7, scales: true },
  { work: 'a later page of 50', measure: readOf('later'), scales: true },
  { work: 'the newest 50 of one state', measure: readOf('state'), must: 2, aim: 1, scales: true },
  { work: 'one put, awaited', measure: editOf('put'), must: 1.2, aim: 0.8, hasMean: true },
  {
    work: 'one edit until the live list shows it',
    measure: editOf('live', PAGE),
    must: 1.5,
    aim: 0.7,
    scales: true,
  },
];

function compare(report, work, { sixfold, dexie }, field) {
  sixfold?.forEach(
    (own, run) => dexie && report.expect(`${work}, Sixfold against Dexie`, own[field], dexie[run][field]),
  );
}

/** One page puts the notes, and then does the work of each row. */
async function inOnePage({ rig, report, runs }) {
  const sessions = await rig.alternating(ENGINES, runs, (engine) =>
    rig.withEmptyStore(engine, async (tab) => {
      const session = { ms: await tab.measure('app-fill', fill, NOTES), rows: [] };
      for (const [round, { measure }] of ROWS.entries()) session.rows.push(await measure(tab, NOTES, round));
      return session;
    }),
  );
  const row = { dataset: NOTES, peer: 'dexie' };
  report.add({ ...row, work: 'put all', results: sessions, figure: medianOf('ms'), must: 0.6, aim: 0.33 });
  for (const [at, { work, must, aim, hasMean }] of ROWS.entries()) {
    const results = mapValues(sessions, (all) => all.map(({ rows }) => rows[at]));
    compare(report, work, results, 'answer');
    report.add({ ...row, work, results, figure, must, aim });
    // A median hides the occasional write that pays for housekeeping.
    if (hasMean) report.add({ ...row, work: `${work}, mean`, results, figure: (all) => mean(timesOf(all)) });
  }
}

async function inNewPages({ rig, report, runs }) {
  await rig.each(ENGINES, (engine) => rig.fillWith(engine, NOTES, (tab) => tab.run(fill, NOTES)));
  const row = { dataset: NOTES, peer: 'dexie' };
  const visit = (engine) => rig.visitApp(engine, NOTES, { count: PAGE }, 'app/notes');
  const starts = await rig.alternating(ENGINES, runs * STARTS_IN_RUN, visit);
  compare(report, 'the first page', starts, 'ids');
  report.add({
    ...row,
    work: 'new page: open, the newest 50',
    results: starts,
    figure: medianOf('ms'),
    must: 8,
    aim: 4,
  });
}

async function onTenTimesMore({ rig, report, runs }) {
  await rig.fillWith('sixfold', NOTES, (tab) => tab.run(fill, NOTES));
  const { ms: peak } = await rig.fillWith('sixfold', MANY_NOTES, (tab) =>
    peakWorkerMemory(tab.page, () => tab.run(fill, { ...MANY_NOTES, isLazy: true })),
  );
  const memory = { work: "worker's peak memory in a putAll", unit: 'bytes', absolute: true, must: 400e6 };
  report.add({ ...memory, dataset: MANY_NOTES, results: { sixfold: peak } });

  for (const { work, measure } of ROWS.filter(({ scales }) => scales)) {
    const results = { [BASE]: [], sixfold: [] };
    for (let run = 0; run < runs; run++) {
      for (const [name, dataset] of Object.entries({ [BASE]: NOTES, sixfold: MANY_NOTES }))
        results[name].push(
          await rig.withLoadedStore('sixfold', dataset, (tab) => measure(tab, dataset, runs + run)),
        );
    }
    report.add({ work, dataset: MANY_NOTES, peer: BASE, results, figure, must: 2, aim: 1.2 });
  }
}

export async function run(context) {
  await inOnePage(context);
  await inNewPages(context);
  await context.rig.each(['sixfold'], () => onTenTimesMore(context));
}
