import type { Quad_Object } from '@rdfjs/types';
import { literal, xsd } from 'sixfold';
import { formatIri, formatTerm } from '../../terms/format-term.js';
import { parseIri, parseResource } from '../../terms/parse-term.js';
import { field, select, VERBATIM } from '../../ui/controls.js';
import { h } from '../../ui/dom.js';
import { row } from '../../ui/layout.js';

interface ValueFields {
  readonly elements: HTMLElement[];
  readonly text: HTMLTextAreaElement;
  /** Throws if the fields hold no term. */
  read(): Quad_Object;
}

/** The fields for a statement's object. Enter submits their form, and Shift+Enter starts a new line. */
export function valueFields(initial: Quad_Object = literal('')): ValueFields {
  const old = initial.termType === 'Literal' ? initial : undefined;
  const isTyped = old !== undefined && !old.language && !old.datatype.equals(xsd.string);
  const text = h('textarea', { rows: 1, dir: 'auto' }, old ? old.value : formatTerm(initial));
  const kind = select({ text: 'Text', link: 'Link', typed: 'Typed value' });
  const language = h('input', { ...VERBATIM, placeholder: 'none', value: old?.language });
  const datatype = h('input', {
    ...VERBATIM,
    value: isTyped ? formatIri(old.datatype.value) : 'xsd:integer',
  });
  const [languageField, datatypeField] = [
    field('Language', language, 'narrow'),
    field('Datatype', datatype, 'narrow'),
  ];

  function showKind(): void {
    languageField.hidden = kind.value !== 'text';
    datatypeField.hidden = kind.value !== 'typed';
    text.placeholder = kind.value === 'link' ? 'schema:Person or https://…' : '';
  }
  kind.value = !old ? 'link' : isTyped ? 'typed' : 'text';
  kind.onchange = showKind;
  showKind();

  text.onkeydown = (event) => {
    if (event.key !== 'Enter' || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    text.form?.requestSubmit();
  };

  function read(): Quad_Object {
    if (kind.value === 'link') return parseResource(text.value);
    if (kind.value === 'typed') return literal(text.value, parseIri(datatype.value.trim()));
    const tag = language.value.trim();
    return literal(
      text.value,
      tag && old?.direction ? { language: tag, direction: old.direction } : tag || undefined,
    );
  }

  return {
    elements: [row(field('Value', text)), row(field('Kind', kind, 'narrow'), languageField, datatypeField)],
    text,
    read,
  };
}
