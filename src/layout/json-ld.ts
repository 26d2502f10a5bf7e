/** A layout as a JSON-LD context, and its objects as JSON-LD documents. */
import type * as RDF from '@rdfjs/types';
import { excerpt } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { xsd } from '../terms/objects/vocabulary.js';
import { checkLayout, type Content, Layout, type Property } from './definition.js';
import type { InferInput } from './inference.js';
import { type Checked, validate } from './validate.js';
import type { ValueType } from './values.js';

type JsonLdObject = Record<string, unknown>;

const COERCIONS: Record<ValueType, JsonLdObject> = {
  string: {},
  number: { '@type': xsd.double.value },
  integer: { '@type': xsd.integer.value },
  boolean: { '@type': xsd.boolean.value },
  date: { '@type': xsd.dateTime.value },
  iri: { '@type': '@id' },
  langString: { '@context': { value: '@value', language: '@language', direction: '@direction' } },
};

/** The value for `@context` that gives a layout's objects their meaning in JSON-LD 1.1. It cannot state their class. */
export function toJsonLdContext(layout: Layout): Record<string, unknown> {
  checkLayout('toJsonLdContext', layout);
  return { '@version': 1.1, ...termsOf(layout) };
}

function termsOf({ fields }: Layout): JsonLdObject {
  const terms = Object.entries(fields).map(([name, field]) => {
    if (/^$|^@|[:/]/.test(name)) {
      throw new SixfoldError(
        'INVALID_ARGUMENT',
        `The field ${excerpt(name)} cannot be a JSON-LD term, which is not empty and has no ":", "/" or leading "@".`,
      );
    }
    if (field.kind === 'self') return [name, '@id'];
    const container = field.kind === 'multiple' && { '@container': '@set' };
    return [name, { '@id': field.predicate.value, ...coercionOf(field.content), ...container }];
  });
  return Object.fromEntries(terms);
}

function coercionOf(content: Content): JsonLdObject {
  if (typeof content === 'string') return structuredClone(COERCIONS[content]);
  return content instanceof Layout ? { '@context': termsOf(content) } : { '@type': '@id' };
}

/** An object as a JSON-LD document: with the layout's context, and a `@type` for each layout that has a class. */
export function toJsonLd<L extends Layout>(layout: L, object: InferInput<L>): Record<string, unknown> {
  checkLayout('toJsonLd', layout);
  return { '@context': toJsonLdContext(layout), ...nodeObjectOf(validate(layout, object)) };
}

function nodeObjectOf({ layout, id, terms, children }: Checked): JsonLdObject {
  const json: JsonLdObject = {};
  if (layout.idName !== undefined) json[layout.idName] = id;
  if (layout.type) json['@type'] = layout.type.value;
  for (const property of layout.properties) {
    const values =
      children.get(property)?.map(nodeObjectOf) ?? terms.get(property)!.map((term) => jsonOf(property, term));
    if (property.kind === 'multiple') json[property.name] = values;
    else if (values.length > 0) json[property.name] = values[0];
  }
  return json;
}

/** What JSON has no value for is given by its lexical form. */
function jsonOf({ codec }: Property, term: RDF.Term): unknown {
  const value = codec.read(term);
  return value instanceof Date || (typeof value === 'number' && !Number.isFinite(value)) ? term.value : value;
}
