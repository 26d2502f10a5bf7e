import type * as RDF from '@rdfjs/types';
import { describe, excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { namedNode } from './factory.js';

/** Makes the IRIs that start with one prefix. */
export type Namespace = (localName: string) => RDF.NamedNode;

/** The properties that every function has, and that a namespace has as IRIs instead. */
type Shadowed = 'name' | 'length' | 'arguments' | 'caller' | 'prototype';

/** A namespace whose IRIs are also its properties: `ex('title')` or `ex.title`. */
export type Vocabulary<Name extends string = string> = Namespace & {
  readonly [N in Name]: RDF.NamedNode;
} & { readonly [N in Shadowed]: RDF.NamedNode } & {
  /** Is absent, so that a namespace is not taken for a promise. */
  readonly then?: never;
};

/** For each prefix, its IRI or its namespace. */
export type Prefixes = Record<string, string | Namespace>;

/** What a function needs to be called and awaited, and the names with which tools mark their objects. */
const OWN_NAMES = /^(?:call|apply|bind|then|__.*)$/;

const namespaces = new WeakSet<object>();

/**
 * The IRIs that start with `iri`, as properties or through a call. With `namespace<'title' | 'body'>(iri)`, TypeScript
 * catches a misspelt property.
 *
 * A few names need the call: `call`, `apply`, `bind`, `then`, those that every object has, such as `toString`, and
 * those that start with `__`. A namespace may stand for its IRI in `prefixes`, but not in a pattern.
 *
 * @example
 * const schema = namespace('https://schema.org/');
 * console.log(schema.name.value, schema('3DModel').value); // https://schema.org/name https://schema.org/3DModel
 */
export function namespace<Name extends string = string>(iri: string): Vocabulary<Name> {
  const make: Namespace = (localName) => namedNode(iri + localName);
  const isOwn = (name: string): boolean =>
    OWN_NAMES.test(name) ||
    name in Object.prototype ||
    Object.prototype.propertyIsEnumerable.call(make, name);
  const proxy = new Proxy(make, {
    get: (target, name) => (typeof name === 'symbol' || isOwn(name) ? Reflect.get(target, name) : make(name)),
  });
  namespaces.add(proxy);
  return proxy as Vocabulary<Name>;
}

/** The terms of `names` are made once, and can be listed. */
export function vocabulary<Name extends string>(iri: string, names: readonly Name[]): Vocabulary<Name> {
  const terms = namespace<Name>(iri);
  return Object.assign(terms, Object.fromEntries(names.map((name) => [name, terms(name)])));
}

export function isNamespace(value: object): boolean {
  return namespaces.has(value);
}

/** Throws `INVALID_ARGUMENT` for a value of any other type, which may be one that no message can carry. */
export function irisOfPrefixes(prefixes: Prefixes): Record<string, string> {
  return Object.fromEntries(
    Object.entries(prefixes).map(([name, own]) => {
      const iri: unknown = typeof own === 'function' ? own('')?.value : own;
      if (typeof iri === 'string') return [name, iri];
      throw new SixfoldError(
        'INVALID_ARGUMENT',
        `In the option prefixes, ${excerpt(name)} must be a string or a namespace, not ${describe(own)}.`,
      );
    }),
  );
}
