import { openStore } from 'sixfold';
import { notesApp } from '../../page/notes/sixfold.js';

window.firstAnswer = async ({ count }) => {
  const start = performance.now();
  const store = await openStore('bench');
  const notes = await notesApp(store).newest(count);
  const ms = performance.now() - start;
  await store.close();
  return { ms, ids: notes.map(({ id }) => id).join() };
};
