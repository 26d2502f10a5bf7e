import { namedNode } from 'sixfold';
import type { Remote, RemoteOptions } from 'sixfold/sync';
import type { View, Visit } from '../../app.js';
import { parseIri } from '../../terms/parse-term.js';
import { button, checkbox, field, form, select, submitButton, VERBATIM } from '../../ui/controls.js';
import { h } from '../../ui/dom.js';
import { note, page, panel, row } from '../../ui/layout.js';
import { notesPanel } from './notes-panel.js';
import { remoteCard } from './remote-card.js';

/** A small document about a reading group, on the server of `npm start`. */
const SAMPLE_URL = new URL('sample.ttl', document.baseURI).href;

function attachPanel({ remotes }: Visit): HTMLElement {
  const url = h('input', {
    ...VERBATIM,
    type: 'url',
    required: true,
    placeholder: 'https://example.org/notes.ttl',
  });
  const protocols = select({ document: 'Document', 'graph-store': 'Graph Store', sparql: 'SPARQL endpoint' });
  const graph = h('input', { ...VERBATIM, placeholder: 'https://example.org/graph' });
  const graphField = field('Graph on the server', graph);
  const readOnly = h('input', { type: 'checkbox' });

  function showProtocol(): void {
    graph.required = protocols.value !== 'document';
    graphField.hidden = !graph.required;
  }
  protocols.onchange = showProtocol;
  showProtocol();

  async function attach(): Promise<void> {
    const parsed = new URL(url.value);
    parsed.hash = '';
    await remotes.attach({
      url: parsed.href,
      protocol: protocols.value as RemoteOptions['protocol'],
      graph: graph.required ? parseIri(graph.value.trim()) : namedNode(parsed.href),
      readOnly: readOnly.checked,
    });
    url.value = '';
  }

  return panel(
    'Other graphs',
    form(
      'Attach a URL',
      attach,
      row(field('URL', url), field('Protocol', protocols, 'narrow'), graphField),
      row(
        submitButton('Attach'),
        button('Attach the sample', () => remotes.attach({ url: SAMPLE_URL, graph: namedNode(SAMPLE_URL) })),
        checkbox('Never send my edits', readOnly),
      ),
    ),
    note('A server on another origin must allow this one through CORS, and expose its ETag header.'),
  );
}

function attachedGraphs(visit: Visit): HTMLElement {
  const list = h('div', { class: 'stack slot' });
  const cards = new Map<Remote, AbortController>();
  visit.signal.addEventListener('abort', () => cards.forEach((life) => life.abort()));
  visit.remotes.watch(visit.signal, () => {
    const { all } = visit.remotes;
    for (const [remote, life] of cards) {
      if (all.includes(remote)) continue;
      life.abort();
      cards.delete(remote);
    }
    for (const remote of all.filter((each) => !cards.has(each))) {
      const life = new AbortController();
      const card = list.appendChild(remoteCard({ ...visit, signal: life.signal }, remote));
      life.signal.addEventListener('abort', () => card.remove());
      cards.set(remote, life);
    }
  });
  return list;
}

export const syncView: View = (visit) =>
  page(
    'Sync',
    'Keep your notes, or any other graph, on a server too. Edits made offline wait here, and both sides’ changes are merged.',
    attachedGraphs(visit),
    notesPanel(visit),
    attachPanel(visit),
  );
