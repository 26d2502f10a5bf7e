import type { Quad, Quad_Subject } from '@rdfjs/types';
import { any } from 'sixfold';
import type { View, Visit } from '../../app.js';
import { watch, watchCommits } from '../../data/watch.js';
import { noteUrl, urlOf } from '../../shell/urls.js';
import { formatTerm } from '../../terms/format-term.js';
import { type Labels, watchLabels, watchWithLabels } from '../../terms/labels.js';
import { parseResource } from '../../terms/parse-term.js';
import { POSITIONS } from '../../terms/tables.js';
import { shortened, termView } from '../../terms/term-view.js';
import { iconButton } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { icon } from '../../ui/icons.js';
import { note, panel } from '../../ui/layout.js';
import { notify } from '../../ui/notices.js';
import { MAX_PER_DIRECTION, openPicture } from '../../ui/picture.js';
import { number } from '../../ui/quantities.js';
import { addStatement } from './add-statement.js';
import { branchesOf, type Statements } from './neighbours.js';
import { Properties } from './properties.js';
import { StatementList } from './statement-list.js';

const MAX_STATEMENTS = 1000;

function heading(visit: Visit, term: Quad_Subject): HTMLElement {
  const title = h('h1', { dir: 'auto' }, '\u00a0');
  const description = h('p', { class: 'lead', dir: 'auto' });
  watchLabels(visit, [term], (labels: Labels) => {
    title.textContent = shortened(labels.name(term), 200);
    description.textContent = shortened(labels.description(term) ?? '', 400);
    document.title = `${title.textContent} · Sixfold`;
  });
  const identifier = term.termType === 'NamedNode' ? term.value : formatTerm(term);
  const asNote = h('a', { class: 'chip', href: noteUrl(identifier), hidden: true }, 'Open as a note');
  if (term.termType === 'NamedNode')
    watch(visit.notebook.titles.where({ id: identifier }), visit.signal, ([note]) => (asNote.hidden = !note));
  const copy = (): Promise<void> => navigator.clipboard.writeText(identifier).then(() => notify('Copied.'));
  return h(
    'header',
    {},
    title,
    h(
      'p',
      { class: 'identifier' },
      h('code', {}, identifier),
      iconButton('copy', 'Copy the IRI', copy),
      /^https?:\/\//.test(identifier) &&
        h(
          'a',
          {
            class: 'icon-button',
            href: identifier,
            target: '_blank',
            rel: 'noreferrer',
            'aria-label': 'Open on the web',
            title: 'Open on the web',
          },
          icon('outside'),
        ),
      asNote,
    ),
    description,
  );
}

/** How often the term is in each position, with links to all those quads. */
function uses({ store, signal }: Visit, term: Quad_Subject): HTMLElement {
  const element = h('div', { class: 'chips', role: 'group', 'aria-label': 'Uses' });
  watchCommits(store, signal, async () => {
    const counts = await Promise.all([
      store.count(term),
      store.count(any, term),
      store.count(any, any, term),
      store.count(any, any, any, term),
    ]);
    fill(
      element,
      POSITIONS.map(
        (position, at) =>
          counts[at] > 0 &&
          h(
            'a',
            {
              class: 'chip',
              href: urlOf('pattern', { [position]: formatTerm(term) }),
              'data-key': position,
            },
            `As ${position} `,
            h('small', {}, number(counts[at])),
          ),
      ),
    );
  });
  return element;
}

function neighbourhood({ signal }: Visit, term: Quad_Subject) {
  const canvas = h('div', { class: 'picture', role: 'img', 'aria-label': 'Picture of the neighbourhood' });
  const legend = h(
    'p',
    { class: 'legend note' },
    h('span', { class: 'incoming' }, 'links here'),
    h('span', {}, 'linked from here'),
    `up to ${MAX_PER_DIRECTION} of each`,
  );
  const draw = openPicture(canvas, signal);
  const show = (outgoing: Statements, incoming: Statements): void =>
    draw(outgoing.labels.name(term), [
      ...branchesOf(incoming, 'incoming'),
      ...branchesOf(outgoing, 'outgoing'),
    ]);
  return { element: panel('Neighbourhood', canvas, legend), show };
}

export const resourceView: View = (visit) => {
  const { store, params } = visit;
  const term = parseResource(params.get('id') ?? '');
  const properties = new Properties(store);
  const links = new StatementList({
    end: 'subject',
    whenEmpty: 'Nothing links here.',
    itemView: ({ subject }, labels) => termView(subject, labels),
  });
  const picture = neighbourhood(visit, term);
  const latest: { outgoing?: Statements; incoming?: Statements } = {};

  function follow(direction: 'outgoing' | 'incoming', list: Properties | StatementList): HTMLElement {
    const results =
      direction === 'outgoing' ? store.quadsMatching(term) : store.quadsMatching(any, any, term);
    const overflow = note(`The first ${number(MAX_STATEMENTS)} statements are shown.`);
    overflow.hidden = true;
    const termsOf = ({ subject, predicate, object }: Quad) => [subject, predicate, object];
    watchWithLabels(visit, results.limit(MAX_STATEMENTS + 1), termsOf, (quads, labels) => {
      overflow.hidden = quads.length <= MAX_STATEMENTS;
      list.show(quads.slice(0, MAX_STATEMENTS), labels);
      latest[direction] = { quads, labels };
      if (latest.outgoing && latest.incoming) picture.show(latest.outgoing, latest.incoming);
    });
    return h('div', { class: 'stack' }, list.element, overflow);
  }

  return h(
    'div',
    { class: 'page' },
    heading(visit, term),
    h(
      'div',
      { class: 'columns' },
      h(
        'div',
        { class: 'stack' },
        panel('Properties', follow('outgoing', properties), addStatement(visit, term)),
        panel('Linked from', follow('incoming', links)),
      ),
      h('div', { class: 'stack' }, picture.element, uses(visit, term)),
    ),
  );
};
