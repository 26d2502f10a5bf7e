import { relativizer } from '../../iri/relativize.js';
import {
  datatypeOfTerm,
  directionOfTerm,
  type EncodedTerm,
  isBlankTerm,
  isIriTerm,
  isLangString,
  isLiteralTerm,
  isPlainString,
  languageOfTerm,
  valueOfTerm,
} from '../../terms/encoded-term.js';
import { RDF_TYPE } from '../../terms/rdf-terms.js';
import type { Prefix } from '../output/writer.js';
import type { OutputContext, TermDefinition } from './output-context.js';

const MAX_CACHED = 4096;

const quote = JSON.stringify;

/** A key of a node object, as JSON. */
export interface JsonKey {
  readonly text: string;
  readonly term: TermDefinition | undefined;
}

/**
 * Writes terms as JSON under one context. It takes the shortest form that expands to the same term, and gives
 * undefined if there is none: `geo:1,2` cannot be written where `geo` is a prefix. Literals are always written as
 * strings, because a reader rewrites the lexical form of a native number.
 */
export class Compactor {
  /** The keywords as JSON, or the context's aliases for them. */
  readonly id: string;
  readonly graph: string;
  readonly type: JsonKey;
  private readonly value: string;
  private readonly language: string;
  private readonly direction: string;
  private readonly prefixes: Prefix[] = [];
  private readonly termsByIri = new Map<string | null, string[]>();
  private readonly relativize: ((iri: string) => string) | undefined;
  private readonly cache = new Map<string, string[]>();
  private readonly keyCache = new Map<EncodedTerm, JsonKey[]>();

  constructor(private readonly context: OutputContext) {
    for (const [name, { iri, isPrefix, isPlain }] of context.terms) {
      if (isPrefix && iri) this.prefixes.push([name, iri]);
      if (isPlain) this.termsByIri.set(iri, [...(this.termsByIri.get(iri) ?? []), name]);
    }
    this.prefixes.sort(([, a], [, b]) => b.length - a.length);
    this.relativize = context.base === undefined ? undefined : relativizer(context.base);
    const alias = (keyword: string): JsonKey => this.key(this.termsByIri.get(keyword)?.[0] ?? keyword);
    this.id = alias('@id').text;
    this.graph = alias('@graph').text;
    this.type = alias('@type');
    this.value = alias('@value').text;
    this.language = alias('@language').text;
    this.direction = alias('@direction').text;
  }

  /** An IRI or a blank node as the value of `@id`. */
  identifier(term: EncodedTerm): string | undefined {
    const value = valueOfTerm(term);
    if (isBlankTerm(term)) return quote(`_:${value}`);
    const expandsBack = (text: string): boolean => this.context.expand(text, false) === value;
    const compact = this.compactIris(value).find(expandsBack);
    if (compact !== undefined) return quote(compact);
    const relative = this.relativize?.(value);
    if (relative && this.isFreeName(relative)) return quote(relative);
    return expandsBack(value) ? quote(value) : undefined;
  }

  /** The keys that stand for a predicate, best first. */
  keys(predicate: EncodedTerm): JsonKey[] {
    return cached(this.keyCache, predicate, () =>
      this.names(valueOfTerm(predicate)).map((name) => this.key(name)),
    );
  }

  /** The key and the value that say this of a node. */
  entry(predicate: EncodedTerm, object: EncodedTerm): [key: JsonKey, value: string] | undefined {
    if (predicate === RDF_TYPE && isIriTerm(object)) {
      const name = this.vocabularyName(valueOfTerm(object));
      if (name) return [this.type, name];
    }
    const keys = this.keys(predicate);
    for (const key of keys) {
      const value = this.asString(object, key.term);
      if (value) return [key, value];
    }
    // An object says all about itself, so any key will do. One that suggests nothing else reads best.
    const key = keys.find(({ term }) => !term?.type && !term?.language) ?? keys[0];
    const value = key && this.asObject(object);
    return value ? [key, value] : undefined;
  }

  asObject(term: EncodedTerm): string | undefined {
    if (!isLiteralTerm(term)) {
      const id = this.identifier(term);
      return id && `{ ${this.id}: ${id} }`;
    }
    const value = `${this.value}: ${quote(valueOfTerm(term))}`;
    if (isPlainString(term)) return `{ ${value} }`;
    if (isLangString(term)) {
      const direction = directionOfTerm(term);
      return `{ ${value}, ${this.language}: "${languageOfTerm(term)}"${direction && `, ${this.direction}: "${direction}"`} }`;
    }
    const datatype = this.vocabularyName(datatypeOfTerm(term));
    return datatype && `{ ${value}, ${this.type.text}: ${datatype} }`;
  }

  /** A term as a bare string, if that is how a string is read under this key. */
  private asString(encoded: EncodedTerm, term: TermDefinition | undefined): string | undefined {
    if (!isLiteralTerm(encoded)) {
      if (term?.type === '@id' || (term?.type === '@vocab' && isBlankTerm(encoded)))
        return this.identifier(encoded);
      return term?.type === '@vocab' ? this.vocabularyName(valueOfTerm(encoded)) : undefined;
    }
    if (term?.type) return term.type === datatypeOfTerm(encoded) ? quote(valueOfTerm(encoded)) : undefined;
    if (!isPlainString(encoded) && !isLangString(encoded)) return undefined;
    const { language = this.context.language, direction = this.context.direction } = term ?? {};
    const isImplied =
      languageOfTerm(encoded) === (language ?? '') && directionOfTerm(encoded) === (direction ?? '');
    return isImplied ? quote(valueOfTerm(encoded)) : undefined;
  }

  private key(name: string): JsonKey {
    return { text: quote(name), term: this.context.terms.get(name) };
  }

  private vocabularyName(iri: string): string | undefined {
    const [name] = this.names(iri);
    return name && quote(name);
  }

  /** The forms of an IRI as a key or a type, best first. */
  private names(iri: string): string[] {
    return cached(this.cache, iri, () => {
      const { vocab, terms } = this.context;
      const suffix = vocab !== undefined && iri.startsWith(vocab) ? iri.slice(vocab.length) : '';
      return [
        ...(this.termsByIri.get(iri) ?? []),
        ...(suffix && this.isFreeName(suffix) ? [suffix] : []),
        ...this.compactIris(iri),
        iri,
      ].filter((name) => this.context.expand(name, true) === iri && terms.get(name)?.isPlain !== false);
    });
  }

  private compactIris(iri: string): string[] {
    return this.prefixes
      .filter(([, namespace]) => iri.length > namespace.length && iri.startsWith(namespace))
      .map(([name, namespace]) => `${name}:${iri.slice(namespace.length)}`);
  }

  /** Whether no reader could take this relative IRI for a keyword, a term or a compact IRI. */
  private isFreeName(text: string): boolean {
    return text[0] !== '@' && !text.includes(':') && !this.context.terms.has(text);
  }
}

function cached<T>(cache: Map<string, T>, key: string, make: () => T): T {
  let value = cache.get(key);
  if (value === undefined) {
    if (cache.size === MAX_CACHED) cache.clear();
    cache.set(key, (value = make()));
  }
  return value;
}
