/** A layout as a JSON-LD context, and its objects as JSON-LD documents. */
import { excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { checkOptions } from '../../errors/options.js';
import { valueOfTerm } from '../../terms/encoded-term.js';
import { xsd } from '../../terms/objects/vocabulary.js';
import { isBuiltIn } from '../../terms/objects/realms.js';
import {
  type EncodedObject,
  type EncodedValue,
  givenAt,
  isSingle,
  type Property,
  type Shape,
} from '../protocol.js';
import { type ContentType, identifierOf, READINGS } from '../values.js';
import { checkLayout, type Layout } from './definition.js';
import type { InferInput } from './inference.js';
import { type LanguageOptions, LANGUAGES, languagesOf } from './languages.js';
import { namesOf, validate } from './validate.js';

type JsonLdObject = Record<string, unknown>;

const COERCIONS: Record<ContentType, JsonLdObject> = {
  string: {},
  text: {},
  number: { '@type': xsd.double.value },
  integer: { '@type': xsd.integer.value },
  boolean: { '@type': xsd.boolean.value },
  date: { '@type': xsd.dateTime.value },
  iri: { '@type': '@id' },
  identifier: { '@type': '@id' },
  langString: { '@context': { value: '@value', language: '@language', direction: '@direction' } },
};

/**
 * The value for `@context` that gives a layout's objects their meaning in JSON-LD 1.1. A context cannot state a class,
 * so add `@type` yourself. A `'text'` is in the first of `languages`.
 */
export function toJsonLdContext(layout: Layout, options?: LanguageOptions): Record<string, unknown> {
  return contextOf('toJsonLdContext', layout, options);
}

function contextOf(owner: string, layout: Layout, options: LanguageOptions = {}): JsonLdObject {
  checkLayout(owner, layout);
  // As a callback of `map`, it is given an index.
  if (typeof options === 'number') options = {};
  checkOptions(owner, options, { languages: LANGUAGES });
  return { '@version': 1.1, ...termsOf(layout.shape, languagesOf(options)[0]) };
}

function termsOf(shape: Shape, language: string | undefined): JsonLdObject {
  const unusable = namesOf(shape).find((name) => /^$|^@|[:/]/.test(name));
  if (unusable !== undefined) {
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      `The field ${excerpt(unusable)} cannot be a JSON-LD term, which is not empty and has no ":", "/" or leading "@".`,
    );
  }
  const terms: JsonLdObject = shape.idName === undefined ? {} : { [shape.idName]: '@id' };
  for (const property of shape.properties) {
    const { name, kind, predicate, content, embedded } = property;
    terms[name] = {
      [kind === 'inverse' ? '@reverse' : '@id']: valueOfTerm(predicate),
      ...(embedded ? { '@context': termsOf(embedded, language) } : structuredClone(COERCIONS[content])),
      ...(content === 'text' && language && { '@language': language }),
      ...(!isSingle(property) && { '@container': kind === 'list' ? '@list' : '@set' }),
    };
  }
  return terms;
}

/**
 * An object as a JSON-LD document, with the layout's context and a `@type` for each layout that has a class. It reads
 * as the triples that `put` stores.
 */
export function toJsonLd<L extends Layout>(
  layout: L,
  object: InferInput<L>,
  options?: LanguageOptions,
): Record<string, unknown> {
  const context = contextOf('toJsonLd', layout, options);
  return { '@context': context, ...nodeObjectOf(layout.shape, validate(layout.shape, object)) };
}

function nodeObjectOf({ idName, type, properties }: Shape, object: EncodedObject): JsonLdObject {
  const json: JsonLdObject = {};
  if (idName !== undefined) json[idName] = identifierOf(object.id!);
  if (type) json['@type'] = valueOfTerm(type);
  properties.forEach((property, at) => {
    const given = givenAt(object, at)?.map((value) => jsonOf(property, value));
    if (given) json[property.name] = isSingle(property) ? given[0] : given;
    else if (property.kind === 'multiple') json[property.name] = [];
  });
  return json;
}

/** What JSON has no value for is given by its lexical form. */
function jsonOf({ content, embedded }: Property, encoded: EncodedValue): unknown {
  if (typeof encoded !== 'string') return nodeObjectOf(embedded!, encoded);
  const value = READINGS[content].read(encoded);
  return isBuiltIn(value, 'Date') || (typeof value === 'number' && !Number.isFinite(value))
    ? valueOfTerm(encoded)
    : value;
}
