/** A layout as a JSON Schema. */
import { checkLayout, type Content, Layout, type Ref } from './definition.js';
import type { ValueType } from './values.js';

type Schema = Record<string, unknown>;

// Patterns, because validators disagree on the `iri` format, and none takes it to allow a blank node.
const IRI = '[A-Za-z][A-Za-z0-9+.-]*:[^\\u0000-\\u0020<>"{}|^`\\\\]*';
const BLANK_NODE =
  '_:[\\w\\u00C0-\\uFFFD\\u{10000}-\\u{EFFFF}](?:[\\w.\\u00B7\\u00C0-\\uFFFD\\u{10000}-\\u{EFFFF}-]*[\\w\\u00B7\\u00C0-\\uFFFD\\u{10000}-\\u{EFFFF}-])?';

const identifier = (): Schema => ({ type: 'string', pattern: `^(?:${IRI}|${BLANK_NODE})$` });

const VALUES: Record<ValueType, Schema> = {
  string: { type: 'string' },
  number: { type: 'number' },
  integer: { type: 'integer', minimum: Number.MIN_SAFE_INTEGER, maximum: Number.MAX_SAFE_INTEGER },
  boolean: { type: 'boolean' },
  date: { type: 'string', format: 'date-time' },
  iri: { type: 'string', pattern: `^${IRI}$` },
  langString: {
    type: 'object',
    properties: {
      value: { type: 'string' },
      language: { type: 'string', pattern: '^[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*$' },
      direction: { enum: ['ltr', 'rtl'] },
    },
    required: ['value', 'language'],
    additionalProperties: false,
  },
};

/** The JSON Schema of a layout's objects as `JSON.stringify` writes them. It means the same from draft 7 on. */
export function toJsonSchema(layout: Layout): Record<string, unknown> {
  checkLayout('toJsonSchema', layout);
  const fields = Object.entries(layout.fields);
  const properties = fields.map(([name, field]) => {
    const one = field.kind === 'self' ? identifier() : schemaOf(field.content);
    return [name, field.kind === 'multiple' ? { type: 'array', items: one } : one];
  });
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    required: fields.filter(([, { kind }]) => kind === 'self' || kind === 'required').map(([name]) => name),
    additionalProperties: false,
  };
}

function schemaOf(content: Content): Schema {
  if (typeof content === 'string') return structuredClone(VALUES[content]);
  return content instanceof Layout ? toJsonSchema(content) : referenceTo(content);
}

function referenceTo({ target }: Ref): Schema {
  if (!target) return identifier();
  const layout = target();
  checkLayout('ref', layout);
  if (!layout.type) return identifier();
  return { ...identifier(), description: `The identifier of a member of <${layout.type.value}>.` };
}
