/** BASE, PREFIX and VERSION, and the IRIs that the first two give. */
import { excerpt } from '../../errors/describe.js';
import { resolveUnchecked } from '../../iri/resolve.js';
import { type EncodedTerm, encodeIri, valueOfTerm } from '../../terms/encoded-term.js';
import { hasScheme, iriProblem, MAX_TERM_LENGTH } from '../../terms/grammar.js';
import { MAX_EXPANDED_LENGTH, overLimit } from './checks/limits.js';
import { quotesAt, unescaped } from './lexer/terminals.js';
import type { Tokens } from './lexer/tokens.js';

export interface PrologueOptions {
  baseIri?: string;
  prefixes?: Record<string, string>;
}

/** How much longer than an IRI its base may be before the rest counts towards the limit on IRIs. */
const FREE_BASE_LENGTH = 256;

export class Prologue {
  baseIri: string | undefined;
  private readonly namespaces: Map<string, string>;
  private expandedLength = 0;
  // The rest is about the text since the last declaration.
  /** By how they are written. */
  private readonly known = new Map<string, EncodedTerm>();
  private readonly usedPrefixes = new Set<string>();
  private usedDeclarations = '';

  constructor(
    private readonly tokens: Tokens,
    { baseIri, prefixes = {} }: PrologueOptions,
  ) {
    this.baseIri = baseIri;
    this.namespaces = new Map(Object.entries(prefixes));
  }

  readDeclarations(): void {
    const { tokens } = this;
    for (;;) {
      if (tokens.accept('BASE')) {
        this.baseIri = this.readDeclaredIri();
      } else if (tokens.accept('PREFIX')) {
        if (!tokens.is('prefixedName') || tokens.text.indexOf(':', tokens.start) < tokens.end - 1)
          throw tokens.unexpected('a prefix such as "ex:"');
        this.namespaces.set(tokens.take().slice(0, -1), this.readDeclaredIri());
      } else if (tokens.accept('VERSION')) {
        if (!tokens.is('string') || quotesAt(tokens.text, tokens.start).length > 1)
          throw tokens.unexpected('a string such as "1.2"');
        tokens.advance();
      } else return;
    }
  }

  /** An absolute IRI that the store can hold. Undefined where the token is no IRI or prefixed name. */
  acceptIri(): EncodedTerm | undefined {
    const { tokens } = this;
    if (tokens.kind !== 'iri' && tokens.kind !== 'prefixedName') return undefined;
    const image = tokens.image();
    let term = this.known.get(image);
    if (term === undefined) {
      const iri = tokens.kind === 'iri' ? this.resolve(unescaped(image.slice(1, -1))) : this.expand(image);
      if (iri.length >= MAX_TERM_LENGTH) throw overLimit(MAX_TERM_LENGTH, 'characters in one term');
      this.countExpanded(iri.length);
      // A namespace has been checked, and a local name can hold nothing that an IRI cannot.
      const problem = tokens.kind === 'iri' && iriProblem(iri);
      if (problem) throw tokens.fault(`The IRI ${excerpt(iri)} ${problem}.`);
      this.known.set(image, (term = encodeIri(iri)));
    }
    tokens.advance();
    return term;
  }

  /** Declarations under which the text read since the last declaration means the same to another endpoint. */
  toText(): string {
    return (this.baseIri === undefined ? '' : `BASE <${this.baseIri}>\n`) + this.usedDeclarations;
  }

  private readDeclaredIri(): string {
    if (!this.tokens.is('iri')) throw this.tokens.unexpected('an IRI in angle brackets');
    const iri = valueOfTerm(this.acceptIri()!);
    this.known.clear();
    this.usedPrefixes.clear();
    this.usedDeclarations = '';
    return iri;
  }

  private expand(name: string): string {
    const colon = name.indexOf(':');
    const prefix = name.slice(0, colon);
    const namespace = this.namespaces.get(prefix);
    if (namespace === undefined)
      throw this.tokens.fault(`The prefix ${excerpt(`${prefix}:`)} is not declared.`);
    if (!this.usedPrefixes.has(prefix)) {
      this.usedPrefixes.add(prefix);
      this.usedDeclarations += `PREFIX ${prefix}: <${namespace}>\n`;
    }
    return namespace + name.slice(colon + 1).replaceAll('\\', '');
  }

  private resolve(reference: string): string {
    if (hasScheme(reference)) return reference;
    if (this.baseIri === undefined)
      throw this.tokens.fault(
        `The IRI ${excerpt(reference)} is relative, and there is no BASE or baseIri option.`,
      );
    const iri = resolveUnchecked(reference, this.baseIri);
    // Resolving reads all of the base, however little of it the result keeps.
    this.countExpanded(Math.max(0, this.baseIri.length - iri.length - FREE_BASE_LENGTH));
    return iri;
  }

  private countExpanded(length: number): void {
    this.expandedLength += length;
    if (this.expandedLength > MAX_EXPANDED_LENGTH)
      throw overLimit(MAX_EXPANDED_LENGTH, 'characters in its IRIs');
  }
}
