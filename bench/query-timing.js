// What the suites of queries share: how one is timed, and how its answers are checked.

/** Every engine gets the same: the most runs to warm up and to measure, and a time after which fewer will do. */
export const WARM = { warmUps: 200, repeats: 100, maxMs: 300 };

/** Queries whose rows may rightly differ between engines. They are checked by their count. */
const NOT_COMPARED = {
  range: 'Oxigraph cannot read three decimals of 28 fraction digits',
};

/** The most that Sixfold may take, as a ratio, where Oxigraph takes `ms`. In a quicker query the trip to the worker shows. */
export const limitOf = (ms) => (ms > 2 ? 1.2 : undefined);

export const mapValues = (object, map) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, map(value, key)]));

/** A step for the page. Time runs from the query's text until every term of its answer is read, or its document is text. */
export async function timeQuery(bench, { query, warmUps, repeats, maxMs }) {
  const { store } = bench;
  const { text, variables, output = 'rows' } = query;
  const [ask, hold] = {
    rows: [() => store.select(text), (rows) => bench.holdRows(rows, variables, store.termOf)],
    quads: [() => store.construct(text), bench.holdQuads],
  }[output] ?? [() => store.serialize(text, output), (document) => document];

  let held;
  async function repeat(most) {
    const runs = [];
    for (const start = performance.now(); runs.length < most;) {
      const answer = await bench.time(ask);
      const terms = await bench.time(() => hold(answer.result));
      runs.push({ ms: answer.ms + terms.ms, unreadMs: answer.ms });
      held = terms.result;
      if (performance.now() - start > maxMs) break;
    }
    return runs;
  }

  await repeat(warmUps);
  const runs = await repeat(repeats);
  if (typeof held === 'string') held = bench.holdDocument(held, output);
  if (query.isOrdered) held.forEach((row, at) => row.push({ termType: 'Position', value: at }));
  return { runs, answer: bench.fingerprint(held) };
}

/** `answers` has, for each engine, some results of `timeQuery`. */
export function checkAnswers(report, dataset, query, answers, isUncut) {
  const what = `${query.name} on ${dataset.name}`;
  if (isUncut && query.rows !== undefined) {
    for (const { answer } of answers.sixfold ?? [])
      report.expect(`rows of ${what}`, answer.count, query.rows);
  }
  if (!(query.name in NOT_COMPARED)) return report.compareAnswers(what, answers);
  for (const [engine, own] of Object.entries(answers)) report.compareAnswers(what, { [engine]: own });
}
