import { excerpt } from '../../errors/describe.js';
import { resolveIri } from '../../iri/resolve.js';
import { hasScheme, iriProblem, MAX_TERM_LENGTH } from '../../terms/grammar.js';
import { Fault } from './fault.js';
import { MAX_EXPANDED_LENGTH, overLimit } from './limits.js';
import type * as Tree from './tree.js';

export interface ParseOptions {
  baseIri?: string;
  prefixes?: Record<string, string>;
}

/** The base and the prefixes in force, and the IRIs that they give. */
export class Prologue {
  baseIri: string | undefined;
  private readonly namespaces: Map<string, string>;
  private readonly usedPrefixes = new Set<string>();
  /** By their spelling in the request. */
  private readonly known = new Map<string, string>();
  private expandedLength = 0;

  constructor({ baseIri, prefixes = {} }: ParseOptions) {
    this.baseIri = baseIri;
    this.namespaces = new Map(Object.entries(prefixes));
  }

  declare(declarations: readonly Tree.ContextDefinition[]): void {
    for (const declaration of declarations) {
      if (declaration.subType === 'version') continue;
      const iri = this.iri(declaration.value);
      if (declaration.subType === 'base') this.baseIri = iri;
      else this.namespaces.set(declaration.key, iri);
      this.known.clear();
    }
  }

  /** An absolute IRI that the store can hold. */
  iri(term: Tree.TermIri): string {
    const spelling = 'prefix' in term ? `${term.prefix}:${term.value}` : `<${term.value}`;
    let iri = this.known.get(spelling);
    if (iri === undefined) {
      iri = 'prefix' in term ? this.expand(term) : this.resolve(term);
      this.expandedLength += iri.length;
      if (iri.length >= MAX_TERM_LENGTH) throw overLimit(MAX_TERM_LENGTH, 'characters in one term');
      if (this.expandedLength > MAX_EXPANDED_LENGTH)
        throw overLimit(MAX_EXPANDED_LENGTH, 'characters in its IRIs');
      const problem = iriProblem(iri);
      if (problem) throw new Fault(`The IRI ${excerpt(iri)} ${problem}.`, term);
      this.known.set(spelling, iri);
    }
    return iri;
  }

  /** Declarations under which the text read so far means the same to another endpoint. */
  toText(): string {
    const prefixes = [...this.usedPrefixes].map(
      (prefix) => `PREFIX ${prefix}: <${this.namespaces.get(prefix)}>\n`,
    );
    return (this.baseIri === undefined ? '' : `BASE <${this.baseIri}>\n`) + prefixes.join('');
  }

  private expand(term: Tree.TermIriPrefixed): string {
    const namespace = this.namespaces.get(term.prefix);
    if (namespace === undefined)
      throw new Fault(`The prefix ${excerpt(`${term.prefix}:`)} is not declared.`, term);
    this.usedPrefixes.add(term.prefix);
    return namespace + term.value.replaceAll('\\', '');
  }

  private resolve(term: Tree.TermIriFull): string {
    if (hasScheme(term.value)) return term.value;
    if (this.baseIri !== undefined) return resolveIri(term.value, this.baseIri);
    throw new Fault(
      `The IRI ${excerpt(term.value)} is relative, and there is no BASE or baseIri option.`,
      term,
    );
  }
}
