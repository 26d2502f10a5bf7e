/** Syncing the notes with the server of `npm start`, and a make-believe second device. */
import type { Quad } from '@rdfjs/types';
import { defaultGraph, literal, namedNode, quad } from 'sixfold';
import { createSerializer, parse } from 'sixfold/formats';
import type { Remote } from 'sixfold/sync';
import type { Visit } from '../../app.js';
import { PREDICATES } from '../../notes/model.js';
import { button, field, form, submitButton, VERBATIM } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { note, panel, row } from '../../ui/layout.js';

const OWN_URL = new URL('notes.ttl', document.baseURI).href;
/** The conflict gets a note of its own, so that none of the user's is touched. */
const PICNIC = namedNode('urn:note:picnic');
const planAt = (place: string): string => `Saturday at noon. We meet at the ${place}.`;

async function request(init?: RequestInit): Promise<Response> {
  const response = await fetch(OWN_URL, { cache: 'no-store', ...init });
  if (!response.ok) throw new Error(`The demo’s server answered with status ${response.status}.`);
  return response;
}

/** Changes the note behind the store's back, as another device would. */
async function editOnServer(text: string): Promise<void> {
  const response = await request();
  const quads: Quad[] = [quad(PICNIC, PREDICATES.text, literal(text))];
  for await (const each of parse(response))
    if (!each.subject.equals(PICNIC) || !each.predicate.equals(PREDICATES.text)) quads.push(each);
  await request({
    method: 'PUT',
    headers: { 'content-type': 'text/turtle', 'if-match': response.headers.get('etag') ?? '' },
    body: createSerializer({ format: 'turtle' }).stringify(quads),
  });
}

async function makeConflict({ notebook, remotes }: Visit, remote: Remote): Promise<void> {
  const wasPaused = !remote.status.running;
  remotes.setPaused(remote, true);
  try {
    await notebook.add({ id: PICNIC.value, title: 'Picnic', text: planAt('station') });
    await remote.sync();
    await editOnServer(planAt('boathouse'));
    await notebook.notes.update(PICNIC, { text: planAt('old oak'), edited: new Date() });
    await remote.pull();
  } finally {
    remotes.setPaused(remote, wasPaused);
  }
}

export function notesPanel(visit: Visit): HTMLElement {
  const { remotes, signal } = visit;
  const content = h('div', { class: 'stack' });
  const element = panel('Sync your notes', content);
  const url = h('input', { ...VERBATIM, type: 'url', required: true, value: OWN_URL });
  const start = form(
    'Sync the notes',
    () => remotes.attach({ url: url.value, graph: defaultGraph() }),
    row(field('Document for the notes', url), submitButton('Sync my notes')),
    note(
      'The demo’s own server keeps this document in memory. Sync it in a second browser too, or name any other.',
    ),
  );

  let shown: Remote | undefined | null = null;
  remotes.watch(signal, () => {
    const remote = remotes.of(defaultGraph());
    if (remote === shown) return;
    shown = remote;
    element.hidden = remote !== undefined && remote.url !== OWN_URL;
    fill(
      content,
      remote
        ? [
            note('See what happens when two devices change one note. This writes a note called Picnic.'),
            row(button('Make a conflict', () => makeConflict(visit, remote))),
          ]
        : start,
    );
  });
  return element;
}
