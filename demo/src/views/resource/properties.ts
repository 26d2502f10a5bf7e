import type { Quad } from '@rdfjs/types';
import { quad as makeQuad, type Store } from 'sixfold';
import { editWithUndo } from '../../data/edits.js';
import { graphName, keyOfQuad } from '../../terms/format-term.js';
import { Labels } from '../../terms/labels.js';
import { shortened, termView } from '../../terms/term-view.js';
import { button, form, iconButton, submitButton } from '../../ui/controls.js';
import { findByKey, h } from '../../ui/dom.js';
import { note, row } from '../../ui/layout.js';
import { StatementList } from './statement-list.js';
import { valueFields } from './value-fields.js';

/** A resource's outgoing statements, each of which can be edited in place. */
export class Properties {
  private readonly list = new StatementList({
    end: 'object',
    whenEmpty: 'Nothing is said about this yet.',
    itemView: (quad, labels) => this.editors.get(keyOfQuad(quad))?.element ?? this.valueView(quad, labels),
  });
  readonly element = this.list.element;
  /** Open editors outlive updates, even one that removes their statement, so that no typing is lost. */
  private readonly editors = new Map<string, { quad: Quad; element: HTMLElement }>();
  private quads: Quad[] = [];
  private labels = new Labels();
  /** The statement whose Edit button gets the focus once it is shown. */
  private returnTo: string | undefined;

  constructor(private readonly store: Store) {}

  show(quads = this.quads, labels = this.labels): void {
    [this.quads, this.labels] = [quads, labels];
    const gone = [...this.editors.values()]
      .map(({ quad }) => quad)
      .filter((edited) => !quads.some((quad) => quad.equals(edited)));
    this.list.show([...quads, ...gone], labels);
    const target = this.returnTo && findByKey(this.element, `edit ${this.returnTo}`);
    if (!target) return;
    this.returnTo = undefined;
    if (document.activeElement?.contains(target)) target.focus();
  }

  private valueView(quad: Quad, labels: Labels): HTMLElement {
    const { predicate, object, graph } = quad;
    const key = keyOfQuad(quad);
    const what = `${labels.name(predicate)}: ${shortened(object.termType === 'Literal' ? object.value : labels.name(object), 40)}`;
    return h(
      'div',
      { class: 'value' },
      h('span', { title: `In ${graphName(graph)}` }, termView(object, labels)),
      object.termType !== 'Quad' && iconButton('edit', `Edit ${what}`, () => this.edit(quad), `edit ${key}`),
      iconButton(
        'remove',
        `Remove ${what}`,
        () => editWithUndo(this.store, 'Statement removed.', { remove: quad }),
        `remove ${key}`,
      ),
    );
  }

  private edit(quad: Quad): void {
    const key = keyOfQuad(quad);
    const value = valueFields(quad.object);
    const close = (result = quad): void => {
      this.editors.delete(key);
      this.returnTo = keyOfQuad(result);
      this.show();
    };
    const save = async (): Promise<void> => {
      const insert = makeQuad(quad.subject, quad.predicate, value.read(), quad.graph);
      if (!insert.equals(quad)) await editWithUndo(this.store, 'Saved.', { remove: quad, insert });
      close(insert);
    };
    const element = form(
      'Edit the statement',
      save,
      value.elements,
      row(
        submitButton('Save'),
        button('Cancel', () => close()),
        note(graphName(quad.graph)),
      ),
    );
    element.addEventListener('keydown', ({ key }) => key === 'Escape' && close());
    this.editors.set(key, { quad, element });
    this.show();
    value.text.focus();
    value.text.setSelectionRange(value.text.value.length, value.text.value.length);
  }
}
