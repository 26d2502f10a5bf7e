import type { Quad, Term } from '@rdfjs/types';
import type { SearchHit } from 'sixfold';
import type { View } from '../app.js';
import { successiveSignals, watch } from '../data/watch.js';
import { own, PREDICATES, titleOf, type Words } from '../notes/model.js';
import { noteUrl, resourceUrl } from '../shell/urls.js';
import { formatTerm } from '../terms/format-term.js';
import { type Labels, NAMING, watchLabels } from '../terms/labels.js';
import { parseResource } from '../terms/parse-term.js';
import { byId, fill, h } from '../ui/dom.js';
import { highlighted } from '../ui/highlight.js';
import { page } from '../ui/layout.js';
import { counted, stopwatch } from '../ui/quantities.js';
import { StatusLine } from '../ui/status-line.js';

const MAX_RESULTS = 50;
/** A resource may have a hit in each of many languages. */
const MAX_HITS = 4 * MAX_RESULTS;

interface Found {
  readonly term: Term;
  /** The statement that has the words. */
  readonly quad?: Quad;
}

/** The resource whose IRI was typed, then one entry for each subject of the hits. */
function collect(text: string, hits: SearchHit[]): Found[] {
  const found = new Map<string, Found>();
  try {
    const term = parseResource(text);
    if (text.includes(':')) found.set(formatTerm(term), { term });
  } catch {
    // Most searches are words.
  }
  for (const { quad } of hits) {
    const key = formatTerm(quad.subject);
    if (!found.has(key)) found.set(key, { term: quad.subject, quad });
  }
  return [...found.values()];
}

/** Whether a hit is one of these notes, or in what notes have beside their words. */
function isPartOf(notes: Words[], { term, quad }: Found): boolean {
  const isDetail = [own.text, own.done, PREDICATES.edited].some((predicate) =>
    predicate.equals(quad?.predicate),
  );
  return (isDetail && quad?.graph.termType === 'DefaultGraph') || notes.some(({ id }) => id === term.value);
}

function resultView({ term, quad }: Found, labels: Labels, text: string): HTMLElement {
  const name = labels.name(term);
  const excerpt = quad && quad.object.value !== name ? quad.object.value : labels.description(term);
  return h(
    'li',
    {},
    h(
      'a',
      { href: resourceUrl(term), 'data-key': formatTerm(term) },
      h('strong', {}, highlighted(name, text)),
      ' ',
      h('code', {}, formatTerm(term)),
      excerpt && h('span', { class: 'clamped' }, highlighted(excerpt, text)),
    ),
  );
}

function noteView(note: Words, text: string): HTMLElement {
  const fields = [note.text, ...note.items.map((item) => item.text), ...note.tags];
  return h(
    'li',
    {},
    h(
      'a',
      { href: noteUrl(note.id), 'data-key': note.id },
      h('strong', {}, highlighted(titleOf(note), text)),
      ' ',
      h('small', { class: 'tag' }, 'note'),
      h('span', { class: 'clamped' }, highlighted(fields.filter(Boolean).join(' · '), text)),
    ),
  );
}

export const searchView: View = ({ store, notebook, signal, ready }) => {
  const box = byId<HTMLInputElement>('search');
  const status = new StatusLine();
  const list = h('ul', { class: 'results', 'aria-label': 'Results' });
  const nextSearch = successiveSignals(signal);
  let opensFirst = false;

  async function search(): Promise<void> {
    const text = box.value;
    const searching = nextSearch();
    opensFirst = false;
    list.setAttribute('aria-busy', 'true');
    await ready;
    const elapsed = stopwatch();
    const nextLabels = successiveSignals(searching);
    let time: string | undefined;

    function show(notes: Words[], others: Found[], labels: Labels): void {
      const found = [
        ...notes.map((note) => noteView(note, text)),
        ...others.slice(0, MAX_RESULTS + 1).map((each) => resultView(each, labels, text)),
      ];
      fill(list, found.slice(0, MAX_RESULTS));
      list.removeAttribute('aria-busy');
      if (!text.trim()) status.say('Type a word to find it in your notes and in all other data.');
      else if (found.length === 0) status.say(`Nothing has the words “${text}”.`);
      else
        status.say(
          `${found.length > MAX_RESULTS ? `The best ${MAX_RESULTS} results` : counted(found.length, 'result')} in ${time}.`,
        );
      if (opensFirst) list.querySelector('a')?.click();
      opensFirst = false;
    }

    // Notes come first, then other things by their names, then by any other text.
    const latest: { notes?: Words[]; inNames?: SearchHit[]; inText?: SearchHit[] } = {};
    function take(part: typeof latest): void {
      const { notes, inNames, inText } = Object.assign(latest, part);
      if (!notes || !inNames || !inText) return;
      time ??= elapsed();
      const others = collect(text, [...inNames, ...inText]).filter((found) => !isPartOf(notes, found));
      const terms = others.slice(0, MAX_RESULTS).map(({ term }) => term);
      watchLabels({ store, signal: nextLabels() }, terms, (labels) => show(notes, others, labels));
    }
    function fail(error: unknown): void {
      fill(list);
      list.removeAttribute('aria-busy');
      status.fail(error);
    }
    const hitsIn = (predicates?: Term[]) => store.search(text, { prefix: true, predicates }).limit(MAX_HITS);
    const notes = notebook.words.search(text, { prefix: true }).limit(MAX_RESULTS + 1);
    watch(notes, searching, (hits) => take({ notes: hits.map(({ object }) => object) }), fail);
    watch(hitsIn(NAMING), searching, (inNames) => take({ inNames }), fail);
    watch(hitsIn(), searching, (inText) => take({ inText }), fail);
  }

  function onKey(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === 'Enter' && event.target === box) {
      // The list may still show the results of the text before.
      if (list.hasAttribute('aria-busy')) opensFirst = true;
      else list.querySelector('a')?.click();
    } else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      event.preventDefault();
      const stops: HTMLElement[] = [box, ...list.querySelectorAll('a')];
      stops[stops.indexOf(event.target as HTMLElement) + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
    }
  }

  box.addEventListener('input', search, { signal });
  box.addEventListener('keydown', onKey, { signal });
  list.addEventListener('keydown', onKey);
  status.say('Searching…');
  void search();
  return page('Search', undefined, status.element, list);
};
