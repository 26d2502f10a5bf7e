export async function notes(bench, count) {
  const { app, notesOf, noteOf, LAST_EDIT } = await bench.notes();
  const { rows, linear, flat } = bench.steps();
  const { notes } = app;
  const idOf = (at) => noteOf((at * 7919) % count, count).id;
  function* changed(change) {
    for (const note of notesOf(count)) yield change(note);
  }

  await linear('putAll', count, () => notes.putAll(notesOf(count)));
  await linear('putAll, with nothing changed', 0, () => notes.putAll(notesOf(count)));
  await linear('putAll, with every title changed', count, () =>
    notes.putAll(changed((note) => ({ ...note, title: `${note.title}!` }))),
  );
  await linear('read all, in batches', count, async () => {
    let read = 0;
    for await (const batch of notes.all().batches()) read += batch.length;
    return read;
  });
  await linear(
    'the first 50 by title',
    50,
    async () => (await notes.all().orderBy('title').limit(50).toArray()).length,
  );

  const total = await bench.follow((next) => notes.all().count().subscribe(next));
  await flat('an added note, until a live count has it', true, async (at) => {
    await notes.put({ ...noteOf(at, count), id: `urn:added:${at}`, edited: new Date(LAST_EDIT) });
    return total.until((shown) => shown === count + at + 1);
  });
  total.stop();
  await flat('delete one', true, (at) => notes.delete(`urn:added:${at}`));
  await linear('deleteAll', count, () => notes.deleteAll(Array.from({ length: count }, (_, at) => idOf(at))));
  return rows;
}

export async function longList(bench, count) {
  const { namespace } = await import('sixfold');
  const { collection, layout, list, required, self } = await import('sixfold/layout');
  const { rows, linear } = bench.steps();
  const ex = namespace('https://notes.example/');
  const Item = layout({}, { text: required(ex.text, 'string') });
  const lists = collection(
    bench.store.native,
    layout({ type: ex.List }, { id: self(), items: list(ex.items, Item) }),
  );
  const id = 'urn:list';
  const items = Array.from({ length: count }, (_, at) => ({ text: `Item ${at}` }));

  await linear('put a list', true, () => lists.put({ id, items }));
  await linear('read it', count, async () => (await lists.get(id)).items.length);
  await linear('move its first item to the end', true, () =>
    lists.put({ id, items: [...items.slice(1), items[0]] }),
  );
  await linear('reverse it', true, () => lists.put({ id, items: items.toReversed() }));
  await linear('delete it', true, () => lists.delete(id));
  return rows;
}
