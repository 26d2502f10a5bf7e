import type { Quad_Subject } from '@rdfjs/types';
import { any, quad, rdf, rdfs } from 'sixfold';
import type { Visit } from '../../app.js';
import { editWithUndo } from '../../data/edits.js';
import { watch } from '../../data/watch.js';
import { formatTerm } from '../../terms/format-term.js';
import { parseIri } from '../../terms/parse-term.js';
import { field, form, submitButton, VERBATIM } from '../../ui/controls.js';
import { fill, h } from '../../ui/dom.js';
import { row } from '../../ui/layout.js';
import { GraphSelect } from '../data/graph-select.js';
import { valueFields } from './value-fields.js';

const MAX_SUGGESTIONS = 2000;

export function addStatement(visit: Visit, subject: Quad_Subject): HTMLElement {
  const { store, signal } = visit;
  const element = h('details', { class: 'add' }, h('summary', {}, 'Add a statement'));

  function build(): void {
    const property = h('input', {
      ...VERBATIM,
      required: true,
      placeholder: 'rdfs:comment',
      list: 'properties',
    });
    const suggestions = h('datalist', { id: 'properties' });
    const value = valueFields();
    const graphs = new GraphSelect(visit);

    watch(store.graphNames(subject), signal, (names) => names.length === 1 && graphs.suggest(names[0]));
    watch(store.subjects(any, rdf.type, rdf.Property).limit(MAX_SUGGESTIONS), signal, (declared) => {
      const names = new Set([rdf.type, rdfs.label, rdfs.comment, rdfs.seeAlso, ...declared].map(formatTerm));
      fill(
        suggestions,
        [...names].map((name) => h('option', { value: name })),
      );
    });

    async function add(): Promise<void> {
      const insert = quad(subject, parseIri(property.value.trim()), value.read(), graphs.value);
      await editWithUndo(store, 'Statement added.', { insert });
      value.text.value = '';
    }
    element.append(
      form(
        'Add a statement',
        add,
        row(field('Property', property), suggestions),
        value.elements,
        row(field('Graph', graphs.element), submitButton('Add')),
      ),
    );
  }

  element.addEventListener('toggle', build, { once: true });
  return element;
}
