/**
 * What a reader will make of the context that a document is written with: the part of JSON-LD's context processing
 * that decides how a string expands. It is synchronous, as `stringify` is, and so takes no remote context.
 */
import { describe, excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { resolveUnchecked } from '../../iri/resolve.js';
import { hasScheme, iriProblem } from '../../terms/grammar.js';
import type { Prefix } from '../output/writer.js';

type ContextObject = Record<string, unknown>;

export interface TermDefinition {
  /** An IRI or a keyword; null for a term that readers ignore. */
  readonly iri: string | null;
  readonly isPrefix: boolean;
  /** False if using the term would change more than how a string is read: a list, a map, a scoped context. */
  readonly isPlain: boolean;
  readonly isSet: boolean;
  /** `@id`, `@vocab` or a datatype. */
  readonly type?: string;
  /** Null, unlike undefined, overrides the context's default. */
  readonly language?: string | null;
  readonly direction?: string | null;
}

const ENDS_IN_DELIMITER = /[:/?#[\]@]$/;

const isObject = (value: unknown): value is ContextObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const isText = (value: unknown): boolean => typeof value === 'string';
const isTextOrNull = (value: unknown): boolean => value === null || isText(value);
const isFlag = (value: unknown): boolean => typeof value === 'boolean';
const isDirection = (value: unknown): boolean => value === null || value === 'ltr' || value === 'rtl';
const isContainer = (value: unknown): boolean =>
  value === null || /^@(?:list|set|index|language|id|type|graph)$/.test(String(value));

type Entries = Partial<Record<string, (value: unknown) => boolean>>;

const SHARED_ENTRIES: Entries = {
  '@language': isTextOrNull,
  '@direction': isDirection,
  '@protected': isFlag,
};

const CONTEXT_ENTRIES: Entries = {
  ...SHARED_ENTRIES,
  '@base': isTextOrNull,
  '@vocab': isTextOrNull,
  '@version': (value) => value === 1.1,
  '@type': isObject,
  // Without propagation the context would not reach the nodes of the document.
  '@propagate': (value) => value === true,
};

const TERM_ENTRIES: Entries = {
  ...SHARED_ENTRIES,
  '@id': isTextOrNull,
  '@reverse': isText,
  '@type': isText,
  '@index': isText,
  '@nest': isText,
  '@prefix': isFlag,
  '@container': (value) => [value].flat().every(isContainer),
  '@context': (value) => isTextOrNull(value) || typeof value === 'object',
};

function invalid(problem: string): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', `The option context ${problem}.`);
}

function remote(url: unknown): SixfoldError {
  return invalid(`refers to ${describe(url)}. Fetch that context, and put its content in its place`);
}

function checkEntry(entries: Entries, key: string, value: unknown): void {
  if (key[0] !== '@' || !entries[key]?.(value))
    throw invalid(`cannot have ${excerpt(key)} set to ${describe(value)}`);
}

/** The context that prefixes stand for. The empty prefix, which JSON-LD lacks, is the vocabulary. */
export function contextOfPrefixes(prefixes: readonly Prefix[]): ContextObject {
  // A prefix named as a scheme would change the meaning of the definitions that use that scheme.
  const schemes = new Set(prefixes.map(([, iri]) => iri.slice(0, iri.indexOf(':'))));
  const entries = prefixes
    .filter(([name]) => !schemes.has(name))
    .map(([name, iri]) =>
      name === ''
        ? ['@vocab', iri]
        : [name, ENDS_IN_DELIMITER.test(iri) ? iri : { '@id': iri, '@prefix': true }],
    );
  const version = entries.some(([, value]) => isObject(value)) ? [['@version', 1.1]] : [];
  return Object.fromEntries([...version, ...entries]);
}

export class OutputContext {
  /** The value of the document's `@context`; undefined if there is nothing to say. */
  readonly json: unknown;
  readonly terms = new Map<string, TermDefinition>();
  base: string | undefined;
  vocab: string | undefined;
  language: string | undefined;
  direction: string | undefined;
  /** If so, a node cannot set the context aside. */
  hasProtectedTerms = false;
  /** The definitions of the object in hand that are yet to be made, and those that are being made. */
  private pending = new Map<string, unknown>();
  private readonly underWay = new Set<string>();

  constructor(option: object, baseIri?: string) {
    const copy: unknown = JSON.parse(JSON.stringify(option));
    const parts = [isObject(copy) && '@context' in copy ? copy['@context'] : copy].flat();
    if (baseIri !== undefined) {
      if (isObject(parts[0]) && !('@base' in parts[0])) parts[0] = { '@base': baseIri, ...parts[0] };
      else parts.unshift({ '@base': baseIri });
    }
    for (const part of parts) this.apply(part);
    if (parts.some((part) => Object.keys(part as ContextObject).length > 0))
      this.json = parts.length > 1 ? parts : parts[0];
  }

  /** The IRI or keyword that a string stands for, but for the base. Terms count only where the vocabulary does. */
  expand(text: string, inVocabulary: boolean): string | null | undefined {
    if (text[0] === '@') return text;
    const term = this.term(text);
    if (term && (inVocabulary || term.iri?.[0] === '@')) return term.iri;
    return this.expandName(text, inVocabulary);
  }

  private expandName(text: string, inVocabulary: boolean, anyTermIsPrefix = false): string | undefined {
    const colon = text.indexOf(':', 1);
    if (colon > 0) {
      if (text.startsWith('_:') || text.startsWith('//', colon + 1)) return text;
      const prefix = this.term(text.slice(0, colon));
      if (prefix?.iri && (prefix.isPrefix || anyTermIsPrefix)) return prefix.iri + text.slice(colon + 1);
      if (hasScheme(text)) return text;
    }
    return inVocabulary && this.vocab !== undefined ? this.vocab + text : undefined;
  }

  private apply(part: unknown): void {
    if (typeof part === 'string') throw remote(part);
    if (!isObject(part)) throw invalid(`must be made of objects, not ${describe(part)}`);
    if ('@import' in part) throw remote(part['@import']);
    const entries = Object.entries(part);
    for (const [key, value] of entries) if (key[0] === '@') checkEntry(CONTEXT_ENTRIES, key, value);
    const settings = part as Partial<Record<string, string | null>>;
    const { '@base': base, '@vocab': vocab, '@language': language, '@direction': direction } = settings;
    if (base !== undefined) this.base = base === null ? undefined : this.resolve(base);
    if (vocab !== undefined)
      this.vocab = vocab === null ? undefined : (this.expand(vocab, true) ?? this.resolve(vocab));
    if (language !== undefined) this.language = language?.toLowerCase();
    if (direction !== undefined) this.direction = direction ?? undefined;
    this.hasProtectedTerms ||= part['@protected'] === true;
    this.pending = new Map(entries.filter(([key]) => key[0] !== '@'));
    for (const name of this.pending.keys()) this.term(name);
  }

  private resolve(reference: string): string {
    if (hasScheme(reference)) return reference;
    if (this.base === undefined)
      throw invalid(`has the relative IRI ${excerpt(reference)}, which needs baseIri`);
    return resolveUnchecked(reference, this.base);
  }

  /** Definitions may refer to each other in any order, so each is made when it is first needed. */
  private term(name: string): TermDefinition | undefined {
    if (this.pending.has(name)) {
      if (this.underWay.has(name)) throw invalid(`defines ${excerpt(name)} by itself`);
      this.underWay.add(name);
      this.terms.set(name, this.define(name, this.pending.get(name)));
      this.underWay.delete(name);
      this.pending.delete(name);
    }
    return this.terms.get(name);
  }

  private define(name: string, value: unknown): TermDefinition {
    const entries = isTextOrNull(value) ? { '@id': value } : value;
    if (name === '' || !isObject(entries))
      throw invalid(`cannot define ${excerpt(name)} as ${describe(value)}`);
    for (const [key, entry] of Object.entries(entries)) checkEntry(TERM_ENTRIES, key, entry);
    this.hasProtectedTerms ||= entries['@protected'] === true;
    const texts = entries as Partial<Record<string, string | null>>;
    const id = texts['@reverse'] ?? texts['@id'];
    const iri = id === null ? id : this.iriFor(name, id ?? name);
    if (iri !== null && /:.|\//.test(name) && iri !== this.expandName(name, true, true)) {
      throw invalid(`defines ${excerpt(name)}, which is an IRI itself, as another`);
    }
    const type = texts['@type'] ? this.iriFor(name, texts['@type']) : undefined;
    const containers = [entries['@container'] ?? []].flat();
    return {
      iri,
      isPrefix: isText(value)
        ? !/[:/]/.test(name) && ENDS_IN_DELIMITER.test(iri!)
        : entries['@prefix'] === true,
      isPlain:
        containers.every((container) => container === '@set') &&
        type !== '@json' &&
        !['@reverse', '@context', '@nest'].some((key) => key in entries),
      isSet: containers.length > 0,
      type: type === '@none' ? undefined : type,
      language: texts['@language'] && texts['@language'].toLowerCase(),
      direction: texts['@direction'],
    };
  }

  private iriFor(name: string, text: string): string {
    const iri = text === name ? this.expandName(name, true, true) : this.expand(text, true);
    if (iri && (iri[0] === '@' || iri.startsWith('_:') || !iriProblem(iri))) return iri;
    throw invalid(`defines ${excerpt(name)} by ${excerpt(text)}, which gives no absolute IRI`);
  }
}
