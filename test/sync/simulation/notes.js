/** The notes of the simulation: their layout, and a reader of their triples that shares no code with sync. */
import { layout, list, multiple, optional, required, self } from 'sixfold/layout';
import { expect } from 'vitest';
import { ex } from '../../open-test-store.js';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns#';

const Item = layout(
  {},
  {
    text: required(ex('text'), 'string'),
    done: required(ex('done'), 'boolean'),
    marks: multiple(ex('marks'), 'string'),
  },
);

export const Note = layout(
  { type: ex('Note') },
  {
    id: self(),
    title: optional(ex('title'), 'string'),
    tags: multiple(ex('tags'), 'string'),
    words: list(ex('words'), 'string'),
    todos: multiple(ex('todos'), Item),
    steps: list(ex('steps'), Item),
  },
);

export const nameOf = ({ value }) => value.replace('http://e/', '');

/**
 * Checks that each note is whole, each list well formed, and no blank node left over. Returns the `values`, each
 * `{ value, note, field, item? }` and those of a list in order, and the `items`, each `{ label, note, field, texts, isDone }`.
 */
export function readNotes(triples) {
  const [values, items, seen] = [[], [], new Set()];
  const about = (subject) => triples.filter((triple) => triple.subject.equals(subject));
  const objects = (subject, predicate) =>
    about(subject)
      .filter((triple) => triple.predicate.value === predicate)
      .map(({ object }) => object);
  function visit(node) {
    expect(seen.has(node.value), 'A blank node is linked twice.').toBe(false);
    seen.add(node.value);
  }
  function itemsOf(heads) {
    expect(heads.length, 'A field has several lists.').toBeLessThan(2);
    const found = [];
    for (let [cell] = heads; cell && cell.value !== `${RDF}nil`;) {
      visit(cell);
      const [first, rest] = ['first', 'rest'].map((name) => objects(cell, RDF + name));
      expect([first.length, rest.length], 'A list is malformed.').toEqual([1, 1]);
      found.push(first[0]);
      [cell] = rest;
    }
    return found;
  }

  const named = triples.filter(
    ({ subject }) => subject.termType === 'NamedNode' && nameOf(subject) !== 'anchor',
  );
  for (const note of new Set(named.map(({ subject }) => nameOf(subject)))) {
    expect(objects(ex(note), `${RDF}type`), `${note} is in pieces.`).toHaveLength(1);
    for (const field of ['title', 'tags', 'words', 'todos', 'steps']) {
      const stored = objects(ex(note), ex(field).value);
      for (const term of field === 'words' || field === 'steps' ? itemsOf(stored) : stored) {
        if (term.termType === 'Literal') {
          values.push({ value: term.value, note, field });
          continue;
        }
        visit(term);
        const [texts, marks, done] = ['text', 'marks', 'done'].map((name) =>
          objects(term, ex(name).value).map(({ value }) => value),
        );
        expect([texts.length > 0, done.length > 0], 'An item is in pieces.').toEqual([true, true]);
        const item = { label: term.value, note, field, texts, isDone: done.includes('true') };
        items.push(item);
        for (const value of [...texts, ...marks]) values.push({ value, note, field, item });
      }
    }
  }
  const orphans = triples.filter(
    ({ subject }) => subject.termType === 'BlankNode' && !seen.has(subject.value),
  );
  expect(orphans, 'A blank node is left over.').toEqual([]);
  return { values, items };
}
