/** A few notes, and Vue's functions outside any component, where they need no DOM. */
import { collection, inverse, layout, multiple, optional, required, self } from 'sixfold/layout';
import { onTestFinished, vi } from 'vitest';
import { effectScope } from 'vue';
import { ex, openTestStore } from '../open-test-store.js';

export const Note = layout(
  { type: ex.Note },
  {
    id: self(),
    title: required(ex.title, 'string'),
    rank: optional(ex.rank, 'integer', { default: 0 }),
    tags: multiple(ex.tag, 'string'),
    backlinks: inverse(ex.link, 'iri'),
  },
);

export async function openNotes() {
  const store = await openTestStore();
  const notes = collection(store, Note);
  await notes.putAll(['a', 'b', 'c'].map((name) => ({ id: `urn:${name}`, title: name, tags: ['old'] })));
  return { store, notes };
}

/** What `use` gives, with the `stop` of its scope. */
export function inScope(use) {
  const scope = effectScope();
  onTestFinished(() => scope.stop());
  return { ...scope.run(use), stop: () => scope.stop() };
}

export const until = (check) => vi.waitUntil(check, { interval: 1, timeout: 20_000 });
