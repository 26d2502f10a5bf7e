/** Terms as elements. An IRI links to its page in this app, never to itself, so its scheme cannot matter. */
import type { Literal, Term } from '@rdfjs/types';
import { xsd } from 'sixfold';
import { resourceUrl } from '../shell/urls.js';
import { h } from '../ui/dom.js';
import { formatIri, formatTerm } from './format-term.js';
import { isResource, type Labels } from './labels.js';

/** A literal may have millions of characters, which would take seconds to lay out. */
const MAX_LENGTH = 5000;

export const shortened = (text: string, length = MAX_LENGTH): string =>
  text.length > length ? `${text.slice(0, length)}…` : text;

function literalView({ value, language, direction, datatype }: Literal): HTMLElement {
  const tag = language || (!datatype.equals(xsd.string) && formatIri(datatype.value));
  return h(
    'span',
    { class: 'literal' },
    h('span', { lang: language || undefined, dir: direction || 'auto' }, shortened(value)),
    tag && [' ', h('small', { class: 'tag' }, tag)],
  );
}

/** With `labels`, a resource is shown by its label where it has one. */
export function termView(term: Term, labels?: Labels): HTMLElement {
  if (term.termType === 'Literal') return literalView(term);
  if (term.termType === 'Quad') {
    const parts = [term.subject, term.predicate, term.object].map((part) => [termView(part, labels), ' ']);
    return h('span', {}, '<<( ', parts, ')>>');
  }
  const written = formatTerm(term);
  if (!isResource(term)) return h('span', { class: 'note' }, written);
  const text = labels?.label(term) ?? (labels ? written.replace(/^<(.*)>$/, '$1') : written);
  return h('a', { href: resourceUrl(term), title: written, 'data-key': written }, shortened(text, 500));
}
