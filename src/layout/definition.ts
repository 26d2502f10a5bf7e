/** Layouts and their fields, as an app defines them. */
import type * as RDF from '@rdfjs/types';
import { describe, excerpt } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { CHECKED_LATER, checkOptions, RECORD } from '../errors/options.js';
import { encodeTerm } from '../terms/objects/encode.js';
import { type Codec, CODECS, IDENTIFIER, type ValueType } from './values.js';

type Cardinality = 'required' | 'optional' | 'multiple';

/** What a field holds. */
export type Content = ValueType | Ref | Layout;

export type Fields = Readonly<Record<string, Self | Field>>;

/** The field that holds an object's own identifier. */
export class Self {
  readonly kind = 'self';
}

/** An identifier of another object. */
export class Ref {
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
  readonly kind: Kind;
  readonly predicate: RDF.NamedNode;
  readonly content: Held;

  /** @internal */
  constructor(kind: Kind, predicate: RDF.NamedNode, content: Held) {
    encodeTerm(predicate, 'predicate');
    const isValueType = typeof content === 'string' && Object.hasOwn(CODECS, content);
    if (!isValueType && !(content instanceof Ref) && !(content instanceof Layout)) {
      const types = Object.keys(CODECS).map((type) => `"${type}"`);
      throw invalid(`${kind} takes ${types.join(', ')}, a ref() or a layout, not ${describe(content)}.`);
    }
    this.kind = kind;
    this.predicate = predicate;
    this.content = content;
  }
}

/** @internal A field with its name. The codec of an embedded layout is that of the link to it. */
export interface Property extends Field {
  readonly name: string;
  readonly codec: Codec;
  readonly embedded: Layout | undefined;
}

export interface LayoutOptions {
  /** The class of the objects. A collection needs one; an embedded layout does not. */
  type?: RDF.NamedNode;
}

/** Maps a subject's triples to a plain object. A layout can embed only earlier ones, so its depth is finite. */
export class Layout<Own extends Fields = Fields> {
  readonly type: RDF.NamedNode | undefined;
  readonly fields: Own;
  /** @internal The name of the `self()` field. */
  readonly idName: string | undefined;
  /** @internal All the other fields. */
  readonly properties: readonly Property[];

  /** @internal */
  constructor(options: LayoutOptions, fields: Own) {
    checkOptions('layout', options, { type: CHECKED_LATER });
    const { type } = options;
    if (type !== undefined) {
      if (type?.termType !== 'NamedNode')
        throw invalid(`The type of a layout must be a namedNode(), not ${describe(type)}.`);
      encodeTerm(type, 'object');
    }
    if (!RECORD.accepts(fields))
      throw invalid(`layout takes its options and then an object of fields, not ${describe(fields)}.`);

    const properties = new Map<string, Property>();
    for (const [name, field] of Object.entries(fields)) {
      if (name === '__proto__') throw invalid('A field cannot be named "__proto__".');
      if (field instanceof Self) {
        if (this.idName !== undefined) throw invalid('A layout can have only one self() field.');
        this.idName = name;
        continue;
      }
      const property = toProperty(name, field);
      const twin = properties.get(property.predicate.value);
      if (twin)
        throw invalid(`The fields ${excerpt(twin.name)} and ${excerpt(name)} have the same predicate.`);
      properties.set(property.predicate.value, property);
    }
    this.type = type;
    this.fields = Object.freeze({ ...fields });
    this.properties = [...properties.values()];
  }
}

function toProperty(name: string, field: unknown): Property {
  if (!(field instanceof Field)) {
    throw invalid(
      `The field ${excerpt(name)} must come from self, required, optional or multiple, not be ${describe(field)}.`,
    );
  }
  const { kind, predicate, content } = field as Field;
  const codec = typeof content === 'string' ? CODECS[content] : IDENTIFIER;
  return { name, kind, predicate, content, codec, embedded: content instanceof Layout ? content : undefined };
}

function invalid(message: string): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', message);
}

export function checkLayout(owner: string, value: unknown): asserts value is Layout {
  if (!(value instanceof Layout)) throw invalid(`${owner} takes a layout, not ${describe(value)}.`);
}

/** Defines a layout. `Infer<typeof it>` is the type of its objects. */
export function layout<Own extends Fields>(options: LayoutOptions, fields: Own): Layout<Own> {
  return new Layout(options, fields);
}

/** The object's own identifier: an IRI, or `_:` and a blank node's label. */
export function self(): Self {
  return new Self();
}

/** Exactly one value. */
export function required<Held extends Content>(
  predicate: RDF.NamedNode,
  content: Held,
): Field<'required', Held> {
  return new Field('required', predicate, content);
}

/** One value or none. */
export function optional<Held extends Content>(
  predicate: RDF.NamedNode,
  content: Held,
): Field<'optional', Held> {
  return new Field('optional', predicate, content);
}

/** Any number of values, as a sorted array. */
export function multiple<Held extends Content>(
  predicate: RDF.NamedNode,
  content: Held,
): Field<'multiple', Held> {
  return new Field('multiple', predicate, content);
}

/**
 * The identifier of an object of the layout that `target` returns, which may be the one that is being defined.
 * Its return type is `void` because TypeScript could not infer a layout whose type depended on itself.
 */
export function ref(target?: () => void): Ref {
  if (target === undefined || typeof target === 'function') return new Ref(target);
  throw invalid(
    `ref takes a function that returns a layout, as in ref(() => Person), not ${describe(target)}.`,
  );
}
