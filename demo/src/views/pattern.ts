import type { Explanation } from 'sixfold';
import type { View } from '../app.js';
import { successiveSignals, watch, watchCommits } from '../data/watch.js';
import { urlOf, rememberUrl } from '../shell/urls.js';
import { parseTerm } from '../terms/parse-term.js';
import { headingOf, POSITIONS, tableOfQuads } from '../terms/tables.js';
import { field, form, submitButton, VERBATIM } from '../ui/controls.js';
import { fill, h } from '../ui/dom.js';
import { note, page, row } from '../ui/layout.js';
import { counted, number, stopwatch } from '../ui/quantities.js';
import { StatusLine } from '../ui/status-line.js';
import { VirtualTable } from '../ui/virtual-table.js';

const MAX_QUADS = 20_000;

const EXAMPLES: Record<string, Record<string, string>> = {
  'All about Person': { subject: 'schema:Person' },
  'Every class': { predicate: 'a', object: 'rdfs:Class' },
  'Called “Event”': { object: '"Event"' },
  'One graph': { graph: '<http://schema.org/>' },
};

function explanationView({ index, seeks, filtered }: Explanation): HTMLElement {
  const order = [...index].map((letter) => POSITIONS['SPOG'.indexOf(letter)]).join(', ');
  const filters = filtered.length > 0 ? `, then a filter on the ${filtered.join(' and ')}` : '';
  return note(
    h('strong', { class: 'index' }, index),
    ` index, sorted by ${order}: ${counted(seeks, 'seek')}${filters}.`,
  );
}

export const patternView: View = ({ store, params, signal }) => {
  const inputs = POSITIONS.map((name) =>
    h('input', { ...VERBATIM, placeholder: 'any', value: params.get(name) ?? '' }),
  );
  const status = new StatusLine();
  const plan = h('div', { role: 'group', 'aria-label': 'Index chosen' });
  const table = new VirtualTable('Matching quads', signal);
  const nextRun = successiveSignals(signal);

  function readTerm(input: HTMLInputElement) {
    try {
      return parseTerm(input.value);
    } catch (error) {
      input.setAttribute('aria-invalid', 'true');
      throw error;
    }
  }

  function match(): void {
    const running = nextRun();
    table.clear();
    fill(plan);
    for (const input of inputs) input.removeAttribute('aria-invalid');
    const [s, p, o, g] = inputs.map(readTerm);
    const elapsed = stopwatch();
    let time: string | undefined;
    let count: number | undefined;

    function report(): void {
      if (time === undefined || count === undefined) return;
      status.say(
        `${counted(count, 'quad')} in ${time}.${count > MAX_QUADS ? ` The first ${number(MAX_QUADS)} are shown.` : ''}`,
      );
    }

    status.say('Matching…');
    watch(
      store.quadsMatching(s, p, o, g).limit(MAX_QUADS),
      running,
      (quads) => {
        time ??= elapsed();
        table.show(tableOfQuads(quads));
        report();
      },
      status.fail,
    );
    watchCommits(
      store,
      running,
      async () => {
        const [total, explanation] = await Promise.all([store.count(s, p, o, g), store.explain(s, p, o, g)]);
        if (running.aborted) return;
        count = total;
        fill(plan, explanationView(explanation));
        report();
      },
      status.fail,
    );
  }

  function tryMatch(): void {
    try {
      match();
    } catch (error) {
      status.fail(error);
    }
  }

  function submit(): void {
    rememberUrl(urlOf('pattern', Object.fromEntries(POSITIONS.map((name, at) => [name, inputs[at].value]))));
    tryMatch();
  }

  tryMatch();
  return page(
    'Pattern',
    'Six indexes hold every quad, so each pattern is one range of one of them.',
    form(
      'Pattern',
      submit,
      row(
        POSITIONS.map((name, at) => field(headingOf(name), inputs[at])),
        submitButton('Match'),
      ),
    ),
    note(
      'Write ',
      ['schema:Person', '<http://example.org/a>', '"chat"@fr', '"1"^^xsd:integer'].map((text) => [
        h('code', {}, text),
        ', ',
      ]),
      'or nothing for any term.',
    ),
    h(
      'div',
      { class: 'chips examples', role: 'group', 'aria-label': 'Examples' },
      Object.entries(EXAMPLES).map(([title, pattern]) =>
        h('a', { class: 'chip', href: urlOf('pattern', pattern) }, title),
      ),
    ),
    h('div', { class: 'row spread' }, status.element, plan),
    table.element,
  );
};
