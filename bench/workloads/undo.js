export async function manySteps(bench, count) {
  const { createHistory } = await import('sixfold/history');
  const { app, notesOf, noteOf } = await bench.notes();
  const { rows, linear, flat } = bench.steps();
  await app.putAll(notesOf(2000));
  const history = createHistory(bench.store.native, { mergeMs: 0, limit: count });
  const edit = (at, title) => app.update(noteOf(at % 2000, 2000).id, { title });
  for (let at = 0; at < count; at++) await edit(at, 'First');
  const repeat = async (step) => {
    let done = 0;
    while (await step()) done++;
    return done;
  };

  await flat('an edit, with a full history', true, (at) => edit(at, 'Second'));
  await linear('undo every step', count, () => repeat(() => history.undo()));
  await linear('redo every step', count, () => repeat(() => history.redo()));
  return rows;
}

/** A step may have 10,000 quads, which is about 1,000 notes. */
export async function largeStep(bench, count) {
  const { createHistory } = await import('sixfold/history');
  const { app, notesOf } = await bench.notes();
  const { rows, linear } = bench.steps();
  const history = createHistory(bench.store.native);

  await linear('an import, as one step', count, () => app.putAll(notesOf(count)));
  await linear('undo it', true, () => history.undo());
  await linear('redo it', true, () => history.redo());
  return rows;
}
