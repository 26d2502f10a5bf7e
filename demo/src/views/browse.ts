import { namedNode, rdfs, type Row } from 'sixfold';
import type { View, Visit } from '../app.js';
import { watch } from '../data/watch.js';
import { resourceUrl } from '../shell/urls.js';
import { formatTerm } from '../terms/format-term.js';
import { type Labels, watchWithLabels } from '../terms/labels.js';
import { shortened } from '../terms/term-view.js';
import { button } from '../ui/controls.js';
import { type Child, fill, h } from '../ui/dom.js';
import { note, page } from '../ui/layout.js';
import { counted, number } from '../ui/quantities.js';
import { credit } from './data/credit.js';

/** The objects that `predicate` has most often. */
const commonest = (predicate: string, limit: number): string => `
  SELECT ?term (COUNT(*) AS ?count) { ?s ${predicate} ?term FILTER isIRI(?term) }
  GROUP BY ?term ORDER BY DESC(?count) ?term LIMIT ${limit}`;

function ranking(
  visit: Visit,
  title: string,
  query: string,
  style: string,
  show: (row: Row, labels: Labels) => Child,
): HTMLElement {
  const list = h('ul', { class: style });
  const section = h('section', { 'aria-label': title, hidden: true }, h('h2', {}, title), list);
  watchWithLabels(
    visit,
    visit.store.select(query, { unionDefaultGraph: true }),
    ({ term }) => [term],
    (rows, labels) => {
      section.hidden = rows.length === 0;
      fill(
        list,
        rows.map((each) => h('li', {}, show(each, labels))),
      );
    },
  );
  return section;
}

function classCard({ term, count }: Row, labels: Labels): HTMLElement {
  return h(
    'a',
    { href: resourceUrl(term), 'data-key': term.value },
    h('strong', {}, labels.name(term)),
    h('span', { class: 'clamped' }, shortened(labels.description(term) ?? '', 200)),
    h('small', {}, `${formatTerm(term)} · ${counted(Number(count.value), 'subclass', 'subclasses')}`),
  );
}

function typeChip({ term, count }: Row, labels: Labels): HTMLElement {
  return h(
    'a',
    { class: 'chip', href: resourceUrl(term), title: formatTerm(term), 'data-key': term.value },
    labels.name(term),
    ' ',
    h('small', {}, number(Number(count.value))),
  );
}

/** Offers the bundled data that the store does not have yet. */
function offers({ store, loader, signal, ready }: Visit): HTMLElement {
  const element = h('div', { class: 'offer', hidden: true });
  const [schemaGraph, corpusGraph] = [
    namedNode('http://schema.org/'),
    namedNode('http://dbpedia.org/ontology/'),
  ];
  const show = (graphs: { value: string }[]): void => {
    const has = (graph: { value: string }): boolean => graphs.some(({ value }) => value === graph.value);
    element.hidden = has(corpusGraph);
    fill(
      element,
      note(
        graphs.length === 0
          ? 'The store is empty. Drop an RDF file here, or start from public vocabularies.'
          : 'There is more to explore: DBpedia, QUDT, FOAF, PROV and others.',
      ),
      !has(schemaGraph) && button('Load schema.org', () => loader.loadSchema()),
      button('Load 84 vocabularies (35 MB)', () => loader.loadCorpus()),
    );
  };
  void ready.then(() => watch(store.graphNames(), signal, show));
  return element;
}

export const browseView: View = (visit) =>
  page(
    'Browse',
    'Everything in the store as a graph: the vocabularies that give notes their types, and whatever you have loaded.',
    offers(visit),
    ranking(visit, 'Main classes', commonest(`<${rdfs.subClassOf.value}>`, 9), 'cards', classCard),
    ranking(visit, 'Things by type', commonest('a', 16), 'chips', typeChip),
    credit(),
  );
