/** The sample document of `npm start`, and a make-believe colleague who edits it. */
import type { Quad } from '@rdfjs/types';
import { literal, namedNode, quad } from 'sixfold';
import { createSerializer, parse } from 'sixfold/formats';
import type { Remote } from 'sixfold/sync';
import type { Visit } from '../../app.js';
import { resourceUrl } from '../../shell/urls.js';
import { schema } from '../../terms/prefixes.js';
import { button } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { note, panel, row } from '../../ui/layout.js';
import { notify } from '../../ui/notices.js';

const url = new URL('sample.ttl', document.baseURI).href;
const graph = namedNode(url);
const meeting = namedNode(`${url}#meeting`);
const place = schema('location');

const THEIR_PLACES = ['The boathouse', 'The station café'];
const OUR_PLACES = ['My kitchen', 'The roof garden'];

async function request(init?: RequestInit): Promise<Response> {
  const response = await fetch(url, { cache: 'no-store', ...init });
  if (!response.ok) throw new Error(`The sample document answered with status ${response.status}.`);
  return response;
}

/** Moves the meeting behind the store's back, as another device would. */
async function editOnServer(): Promise<string> {
  const response = await request();
  const kept: Quad[] = [];
  let next = THEIR_PLACES[0];
  for await (const each of parse(response)) {
    if (!each.subject.equals(meeting) || !each.predicate.equals(place)) kept.push(each);
    else if (each.object.value === THEIR_PLACES[0]) next = THEIR_PLACES[1];
  }
  await request({
    method: 'PUT',
    headers: { 'content-type': 'text/turtle', 'if-match': response.headers.get('etag') ?? '' },
    body: createSerializer({ format: 'turtle', pretty: true, baseIri: url }).stringify([
      ...kept,
      quad(meeting, place, literal(next)),
    ]),
  });
  return next;
}

export function samplePanel({ store, remotes, signal }: Visit): HTMLElement {
  const content = h('div', { class: 'stack' });

  async function makeConflict(remote: Remote): Promise<void> {
    const wasPaused = !remote.status.running;
    remotes.setPaused(remote, true);
    try {
      // Starting level with the server makes the two edits the only ones.
      await remote.sync();
      await editOnServer();
      await store.transaction(async (tx) => {
        const next = OUR_PLACES[(await tx.contains(meeting, place, OUR_PLACES[0], graph)) ? 1 : 0];
        await tx.removeMatching(meeting, place, null, graph);
        await tx.insert(meeting, place, next, graph);
      });
      await remote.pull();
    } finally {
      remotes.setPaused(remote, wasPaused);
    }
  }

  let shown: Remote | undefined | null = null;
  remotes.watch(signal, () => {
    const remote = remotes.of(graph);
    if (remote === shown) return;
    shown = remote;
    fill(
      content,
      remote
        ? [
            note(
              'Edit ',
              h('a', { href: resourceUrl(meeting) }, 'the next meeting'),
              ' and the change is sent to the server. Or let someone else move it, alone or at the same time as you.',
            ),
            row(
              button('Edit on the server', async () =>
                notify(`On the server, the location is now “${await editOnServer()}”.`),
              ),
              button('Make a conflict', () => makeConflict(remote)),
            ),
          ]
        : [
            note('The demo’s server holds a small Turtle document about a reading group, in memory.'),
            row(
              button(
                'Attach the sample',
                () => request({ method: 'HEAD' }).then(() => remotes.attach({ url, graph })),
                { class: 'primary' },
              ),
            ),
          ],
    );
  });
  return panel('Try it', content);
}
