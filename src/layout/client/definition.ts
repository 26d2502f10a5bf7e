/** Layouts and their fields, as an app defines them. */
import type * as RDF from '@rdfjs/types';
import { expectedFeatures } from '../../client/expected-features.js';
import { describe, excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { CHECKED_LATER, checkOptions, RECORD } from '../../errors/options.js';
import { Opaque } from '../../tasks/opaque.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import type { Cardinality, Property, Shape } from '../protocol.js';
import { type ContentType, READINGS, type ValuesByType, type ValueType } from '../values.js';
import { encodeValue } from './write-values.js';

const VALUE_TYPES = Object.keys(READINGS).filter((type) => type !== 'identifier');

/** One value of a field that embeds no layout. */
export type Plain<Held> = Held extends ValueType ? ValuesByType[Held] : string;

/** What a field holds. */
export type Content = ValueType | Ref | Layout;

type Fields = Readonly<Record<string, Self | Field>>;

/** The field that holds an object's own identifier. */
export class Self {
  /** Tells it from other fields. */
  readonly kind = 'self';
}

/** An identifier of another object. */
export class Ref {
  /** Tells it from other contents. */
  readonly kind = 'ref';
  /** @internal */
  readonly target: (() => unknown) | undefined;

  /** @internal */
  constructor(target: (() => unknown) | undefined) {
    this.target = target;
  }
}

/** The values of one predicate. */
export class Field<Kind extends Cardinality = Cardinality, Held extends Content = Content> {
  /** The name of the function that made it, such as `'required'`. */
  readonly kind: Kind;
  /** The predicate of its triples. */
  readonly predicate: RDF.NamedNode;
  /** What it holds: the name of a type, a `ref` or a layout. */
  readonly content: Held;
  /** @internal The default. */
  readonly fallback: EncodedTerm | undefined;

  /** @internal */
  constructor(kind: Kind, predicate: RDF.NamedNode, content: Held, fallback?: unknown) {
    encodeTerm(predicate, 'predicate');
    const isValueType = typeof content === 'string' && VALUE_TYPES.includes(content);
    if (!isValueType && !(content instanceof Ref) && !(content instanceof Layout)) {
      const types = VALUE_TYPES.map((type) => `"${type}"`);
      throw invalid(`${kind} takes ${types.join(', ')}, a ref() or a layout, not ${describe(content)}.`);
    }
    if (kind === 'inverse' && isValueType && content !== 'iri')
      throw invalid(`inverse takes a ref(), "iri" or a layout, since a subject is never a "${content}".`);
    if (fallback !== undefined && content instanceof Layout)
      throw invalid('A field that embeds a layout cannot have a default. Give its own fields one.');
    this.kind = kind;
    this.predicate = predicate;
    this.content = content;
    if (fallback !== undefined)
      this.fallback = encodeValue(typeOfContent(content), fallback, (problem) =>
        invalid(`The default ${problem}.`),
      );
  }
}

/** An optional field that reads as its default where nothing is stored. */
export interface DefaultedField<Held extends Content = Content> extends Field<'optional', Held> {
  /** What is read where nothing is stored. */
  readonly default: Plain<Held>;
}

function typeOfContent(content: Content): ContentType {
  return typeof content === 'string' ? content : 'identifier';
}

/** The first argument of `layout`. */
export interface LayoutOptions {
  /** The class of the objects. A collection needs one; an embedded layout does not. */
  type?: RDF.NamedNode;
}

/** Maps a subject's triples to a plain object. A layout can embed only earlier ones, so its depth is finite. */
export class Layout<Own extends Fields = Fields> extends Opaque {
  /** The class of its objects, if it has one. */
  readonly type: RDF.NamedNode | undefined;
  /** Its fields, by name. */
  readonly fields: Own;
  /** @internal */
  readonly shape: Shape;

  /** @internal */
  constructor(options: LayoutOptions, fields: Own) {
    super();
    checkOptions('layout', options, { type: CHECKED_LATER });
    const { type } = options;
    if (type !== undefined) {
      if (type?.termType !== 'NamedNode')
        throw invalid(`The type of a layout must be a namedNode(), not ${describe(type)}.`);
    }
    if (!RECORD.accepts(fields))
      throw invalid(`layout takes its options and then an object of fields, not ${describe(fields)}.`);

    let idName: string | undefined;
    const properties: Property[] = [];
    for (const [name, field] of Object.entries(fields)) {
      if (name === '__proto__') throw invalid('A field cannot be named "__proto__".');
      if (field instanceof Self) {
        if (idName !== undefined) throw invalid('A layout can have only one self() field.');
        idName = name;
        continue;
      }
      const property = toProperty(name, field);
      const twin = properties.find(
        ({ predicate, kind }) =>
          predicate === property.predicate && kind !== 'inverse' && field.kind !== 'inverse',
      );
      if (twin)
        throw invalid(`The fields ${excerpt(twin.name)} and ${excerpt(name)} have the same predicate.`);
      properties.push(property);
    }
    this.type = type;
    this.fields = Object.freeze({ ...fields });
    this.shape = { type: type && encodeTerm(type, 'object'), idName, properties };
  }
}

function toProperty(name: string, field: unknown): Property {
  if (!(field instanceof Field)) {
    throw invalid(
      `The field ${excerpt(name)} must come from self, required, optional, multiple, list or inverse, not be ${describe(field)}.`,
    );
  }
  const { kind, predicate, content, fallback } = field as Field;
  return {
    name,
    kind,
    predicate: encodeTerm(predicate, 'predicate'),
    content: typeOfContent(content),
    ...(content instanceof Layout && { embedded: content.shape }),
    ...(fallback && { fallback }),
  };
}

function invalid(message: string): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', message);
}

export function checkLayout(owner: string, value: unknown): asserts value is Layout {
  if (!(value instanceof Layout)) throw invalid(`${owner} takes a layout, not ${describe(value)}.`);
}

/**
 * Defines a layout: the class of its objects, and their fields. Only `inverse` fields may share a predicate.
 *
 * @example
 * const Book = layout(
 *   { type: ex.Book },
 *   { id: self(), title: required(ex.title, 'string'), year: optional(ex.year, 'integer') },
 * );
 * const emma: Infer<typeof Book> = { id: 'urn:book:1', title: 'Emma', year: 1815 };
 */
export function layout<Own extends Fields>(options: LayoutOptions, fields: Own): Layout<Own> {
  expectedFeatures.add('layout');
  return new Layout(options, fields);
}

/** The field for the object's own identifier: an IRI, or `_:` and a blank node's label. */
export function self(): Self {
  return new Self();
}

/** A field with exactly one value. */
export function required<Held extends Content>(
  predicate: RDF.NamedNode,
  content: Held,
): Field<'required', Held> {
  return new Field('required', predicate, content);
}

/** A field with one value or none. With a default, it reads as that where nothing is stored. */
export function optional<Held extends ValueType | Ref>(
  predicate: RDF.NamedNode,
  content: Held,
  options: { default: Plain<Held> },
): DefaultedField<Held>;
export function optional<Held extends Content>(
  predicate: RDF.NamedNode,
  content: Held,
): Field<'optional', Held>;
export function optional(
  predicate: RDF.NamedNode,
  content: Content,
  options: { default?: unknown } = {},
): Field<'optional'> {
  checkOptions('optional', options, { default: CHECKED_LATER });
  const field = new Field('optional', predicate, content, options.default);
  return options.default === undefined ? field : Object.assign(field, { default: options.default });
}

/** A field with a set of values, which is read as a sorted array. */
export function multiple<Held extends Content>(
  predicate: RDF.NamedNode,
  content: Held,
): Field<'multiple', Held> {
  return new Field('multiple', predicate, content);
}

/** A field with an array that keeps its order and its repeats. It is stored as an `rdf:List`. */
export function list<Held extends Content>(predicate: RDF.NamedNode, content: Held): Field<'list', Held> {
  return new Field('list', predicate, content);
}

/** A field with the subjects that point to this one through the predicate, as a sorted array. Writes ignore it. */
export function inverse<Held extends 'iri' | Ref | Layout>(
  predicate: RDF.NamedNode,
  content: Held,
): Field<'inverse', Held> {
  return new Field('inverse', predicate, content);
}

/**
 * The content of a field that links to another object: its identifier, which is not followed. `target` returns that
 * object's layout, which may be the one that is being defined. Its return type is `void` because TypeScript could not
 * infer a layout whose type depended on itself.
 */
export function ref(target?: () => void): Ref {
  if (target === undefined || typeof target === 'function') return new Ref(target);
  throw invalid(
    `ref takes a function that returns a layout, as in ref(() => Person), not ${describe(target)}.`,
  );
}
