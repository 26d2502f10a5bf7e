import type { Quad_Graph } from '@rdfjs/types';
import { any, compareTerms } from 'sixfold';
import type { View, Visit } from '../../app.js';
import { watchCommits } from '../../data/watch.js';
import { urlOf } from '../../shell/urls.js';
import { formatTerm, graphName } from '../../terms/format-term.js';
import { PREFIXES } from '../../terms/prefixes.js';
import { confirmRemoval } from '../../ui/dialogs.js';
import { button, field, filePicker, form, iconButton, select, submitButton } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { download } from '../../ui/download.js';
import { note, page, panel, row } from '../../ui/layout.js';
import { counted, number } from '../../ui/quantities.js';
import { credit } from './credit.js';
import { hasGraphs, RDF_FORMATS } from './formats.js';
import { GraphSelect } from './graph-select.js';

const MAX_GRAPHS = 500;

function loadPanel({ loader }: Visit): HTMLElement {
  return panel(
    'Load',
    h(
      'div',
      { class: 'drop-zone' },
      h('p', { class: 'for-mouse' }, 'Drop files anywhere on this window'),
      filePicker('Choose files…', (files) => loader.loadFiles(files), { class: 'primary', multiple: true }),
      note('Turtle, TriG, N-Triples, N-Quads, JSON-LD or RDF/XML, gzipped or not.'),
    ),
    row(
      button('Load schema.org', () => loader.loadSchema()),
      button('Load 84 vocabularies (35 MB)', () => loader.loadCorpus()),
    ),
  );
}

function exportPanel(visit: Visit): HTMLElement {
  const graphs = new GraphSelect(visit, 'Everything');
  const formats = select(RDF_FORMATS);
  function save(): Promise<void> {
    const format = formats.value;
    const graph = graphs.value ?? (hasGraphs(format) ? undefined : any);
    const prefixes = Object.fromEntries(PREFIXES);
    return download(`knowledge-base.${format}`, (signal) =>
      visit.store.dump({ format, graph, prefixes, signal }),
    );
  }
  return panel(
    'Export',
    form(
      'Export',
      save,
      row(field('Graph', graphs.element), field('Format', formats, 'narrow'), submitButton('Export')),
    ),
    note('Turtle, N-Triples and RDF/XML have no graphs, so they merge what they are given.'),
  );
}

function graphsPanel({ store, remotes, signal }: Visit): HTMLElement {
  const content = h('div', { class: 'stack' });

  async function remove(graph: Quad_Graph, count: number): Promise<void> {
    const remote = remotes.of(graph);
    const consequence = `This erases ${counted(count, 'quad')} from this browser.${remote ? ' The graph is detached first, so the server keeps its copy.' : ''}`;
    if (!(await confirmRemoval(`Remove ${graphName(graph)}?`, consequence))) return;
    if (remote) await remotes.detach(remote);
    await store.removeMatching(any, any, any, graph);
  }

  const graphRow = (graph: Quad_Graph, count: number): HTMLElement =>
    h(
      'li',
      {},
      h(
        'a',
        { href: urlOf('pattern', { graph: formatTerm(graph) }), 'data-key': formatTerm(graph) },
        graphName(graph),
      ),
      h('span', { class: 'note' }, counted(count, 'quad')),
      iconButton('remove', `Remove ${graphName(graph)}`, () => remove(graph, count)),
    );

  watchCommits(store, signal, async () => {
    const graphs = (await store.graphNames().limit(MAX_GRAPHS).toArray()).sort(compareTerms);
    const counts = await Promise.all(graphs.map((graph) => store.count(any, any, any, graph)));
    fill(
      content,
      graphs.length === 0
        ? note('The store is empty.')
        : h(
            'ul',
            { class: 'lines' },
            graphs.map((graph, at) => graphRow(graph, counts[at])),
          ),
      graphs.length === MAX_GRAPHS && note(`The first ${number(MAX_GRAPHS)} graphs are shown.`),
    );
  });
  return panel('Graphs', content);
}

export const dataView: View = (visit) =>
  page(
    'Data',
    'Each file gets a graph of its own, and lines that are not valid are skipped and shown. Your notes are the default graph.',
    loadPanel(visit),
    exportPanel(visit),
    graphsPanel(visit),
    credit(),
  );
