import { notesApp, openDexie } from '../../page/notes/dexie.js';

window.firstAnswer = async ({ count }) => {
  const start = performance.now();
  const store = await openDexie();
  const notes = await notesApp(store).newest(count);
  const ms = performance.now() - start;
  await store.close();
  return { ms, ids: notes.map(({ id }) => id).join() };
};
