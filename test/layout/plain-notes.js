/** What a lenient collection of notes in German must read, worked out from the quads in the plainest way. */
import { fromTerm, rdf, xsd } from 'sixfold';
import { ex } from '../open-test-store.js';

const idOf = ({ termType, value }) => (termType === 'BlankNode' ? `_:${value}` : value);
const ofType = (term, ...types) => types.some((type) => term.datatype?.equals(type));
const greatest = (values) => values.toSorted((a, b) => (a < b ? -1 : a > b ? 1 : 0)).at(-1);
const sorted = (values) => [...new Set(values)].sort();

/** `read` are the notes as the collection gave them. A broken list is taken from there. */
export function plainNotes(quads, read) {
  const objects = (subject, predicate) =>
    quads
      .filter((quad) => quad.subject.equals(subject) && quad.predicate.equals(predicate))
      .map(({ object }) => object);
  const values = (subject, predicate, ...types) =>
    objects(subject, predicate)
      .filter((term) => ofType(term, ...types))
      .map(fromTerm);
  const strings = (subject, predicate) => values(subject, predicate, xsd.string);
  const numbers = (subject, predicate) => values(subject, predicate, xsd.integer, xsd.short, xsd.double);

  function titleOf(subject) {
    const texts = objects(subject, ex.title).filter((term) => ofType(term, xsd.string, rdf.langString));
    const best = ['de', '', 'en']
      .map((tag) => texts.filter(({ language }) => language === tag))
      .find(({ length }) => length);
    return greatest(best?.map(({ value }) => value) ?? []);
  }

  function listOf(subject, predicate, readItem) {
    const [items, seen] = [[], new Set()];
    for (
      let next = objects(subject, predicate);
      next.length > 0 && !(next.length === 1 && next[0].equals(rdf.nil));
    ) {
      const [cell] = next;
      if (next.length > 1 || seen.has(cell.value) || objects(cell, rdf.first).length !== 1) return undefined;
      seen.add(cell.value);
      items.push(readItem(objects(cell, rdf.first)[0]));
      next = objects(cell, rdf.rest);
    }
    return items.filter((item) => item !== undefined);
  }

  function itemOf(node) {
    const text = greatest(strings(node, ex.text));
    return text && { text, done: greatest(values(node, ex.done, xsd.boolean)) ?? false };
  }

  function noteOf(subject) {
    const id = idOf(subject);
    const given = read.find((note) => note?.id === id);
    const scores = numbers(subject, ex.score);
    const authors = objects(subject, ex.author).map((node) => ({
      id: node.value,
      name: greatest(strings(node, ex.name)),
    }));
    const dates = objects(subject, ex.edited).filter(
      (term) => ofType(term, xsd.date, xsd.dateTime) && term.value.startsWith('19'),
    );
    const fields = {
      id,
      title: titleOf(subject),
      body: greatest(strings(subject, ex.body)),
      edited: greatest(dates.map(fromTerm)),
      rank: greatest(numbers(subject, ex.rank).filter(Number.isInteger)),
      score: greatest(scores.filter((score) => !Number.isNaN(score))) ?? scores[0],
      priority: greatest(numbers(subject, ex.priority).filter(Number.isInteger)) ?? 2,
      author: authors
        .filter(({ name }) => name)
        .sort((a, b) => (a.id < b.id ? -1 : 1))
        .at(-1),
      tags: sorted(strings(subject, ex.tag)),
      steps:
        listOf(subject, ex.steps, (term) => (ofType(term, xsd.string) ? term.value : undefined)) ??
        given?.steps,
      items: listOf(subject, ex.items, itemOf) ?? given?.items,
      links: sorted(objects(subject, ex.link).map(idOf)),
      backlinks: sorted(
        quads
          .filter((quad) => quad.predicate.equals(ex.link) && quad.object.equals(subject))
          .map((quad) => idOf(quad.subject)),
      ),
    };
    return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
  }

  const members = quads.filter(
    ({ predicate, object }) => predicate.equals(rdf.type) && object.equals(ex.Note),
  );
  return members.map(({ subject }) => noteOf(subject)).filter(({ title }) => title !== undefined);
}
