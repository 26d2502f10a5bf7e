/** A layout as a JSON Schema. */
import { isSingle } from '../protocol.js';
import type { ValueType } from '../values.js';
import { checkLayout, type Content, type Field, Layout, type Ref } from './definition.js';

type Schema = Record<string, unknown>;

// Patterns, because validators disagree on the `iri` format, and none takes it to allow a blank node.
const IRI = '[A-Za-z][A-Za-z0-9+.-]*:[^\\u0000-\\u0020<>"{}|^`\\\\]*';
// Each class names what a label cannot have. So the pattern means the same with and without the `u` flag.
const NEVER_IN_LABEL = '\\u0000-\\u002C/:-@\\u005B-\\u005E`{-\\u00B6\\u00B8-\\u00BF';
const BLANK_NODE = `_:[^${NEVER_IN_LABEL}.\\u00B7-](?:[^${NEVER_IN_LABEL}]*[^${NEVER_IN_LABEL}.])?`;

const identifier = (): Schema => ({ type: 'string', pattern: `^(?:${IRI}|${BLANK_NODE})$` });

const VALUES: Record<ValueType, Schema> = {
  string: { type: 'string' },
  text: { type: 'string' },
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

/**
 * The JSON Schema of a layout's objects as `JSON.stringify` writes them, valid from draft 7 on. A reference is a
 * string, a date is a `date-time` string, and `multiple`, `list` and `inverse` are arrays, the last `readOnly`. `self`
 * and `required` fields are listed as required, and defaults are stated.
 *
 * @example
 * console.log(toJsonSchema(Note).required); // id,title
 */
export function toJsonSchema(layout: Layout): Record<string, unknown> {
  checkLayout('toJsonSchema', layout);
  const fields = Object.entries(layout.fields);
  const properties = fields.map(([name, field]) => [
    name,
    field.kind === 'self' ? identifier() : schemaOfField(field),
  ]);
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    required: fields.filter(([, { kind }]) => kind === 'self' || kind === 'required').map(([name]) => name),
    additionalProperties: false,
  };
}

function schemaOfField(field: Field): Schema {
  const one = schemaOf(field.content);
  if (!isSingle(field))
    return { type: 'array', items: one, ...(field.kind === 'inverse' && { readOnly: true }) };
  // JSON has no NaN or infinity, and writes null for them.
  const json: unknown = 'default' in field ? JSON.parse(JSON.stringify(field.default)) : null;
  return json === null ? one : { ...one, default: json };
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
