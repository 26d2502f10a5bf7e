import { relativizer } from '../../iri/relativize.js';
import { type EncodedTerm, valueOfTerm } from '../../terms/encoded-term.js';
import { isBlankLabel } from '../../terms/grammar.js';
import { isBareLiteral, termText } from '../../terms/term-text.js';
import { isAscii } from '../output/ascii.js';
import type { Prefix } from '../output/writer.js';

/** Writes terms in Turtle's short forms, each only where it reads back as the same term. */
export class Abbreviator {
  /** The directives that a document needs before the first term. */
  readonly directives: string;
  private readonly longestFirst: readonly Prefix[];
  private readonly relativize: ((iri: string) => string) | undefined;

  constructor(
    private readonly prefixes: readonly Prefix[],
    private readonly baseIri: string | undefined,
    /** A prefixed name has no escapes for other characters, so with this set such IRIs are written in full. */
    private readonly asciiNames: boolean,
  ) {
    const base = baseIri === undefined ? '' : `@base <${baseIri}> .\n`;
    this.directives = base + prefixes.map(([name, iri]) => `@prefix ${name}: <${iri}> .\n`).join('');
    this.longestFirst = [...prefixes].sort(([, a], [, b]) => b.length - a.length);
    this.relativize = baseIri === undefined ? undefined : relativizer(baseIri);
  }

  text(term: EncodedTerm): string {
    return isBareLiteral(term) ? valueOfTerm(term) : termText(term, this.iriText);
  }

  /** The same with only the prefixes that these terms use. */
  narrowedTo(terms: Iterable<EncodedTerm>): Abbreviator {
    const used = new Set<Prefix | undefined>();
    const note = (iri: string): string => (used.add(this.prefixOf(iri)), '');
    for (const term of terms) if (!isBareLiteral(term)) termText(term, note);
    const prefixes = this.prefixes.filter((prefix) => used.has(prefix));
    return new Abbreviator(prefixes, this.baseIri, this.asciiNames);
  }

  private prefixOf(iri: string): Prefix | undefined {
    for (const prefix of this.longestFirst) {
      if (!iri.startsWith(prefix[1])) continue;
      const local = iri.slice(prefix[1].length);
      // The local names that need no escape are, but for ":" and "%", those that could be blank node labels.
      if (local === '' || (isBlankLabel(local) && (!this.asciiNames || isAscii(local)))) return prefix;
    }
    return undefined;
  }

  private readonly iriText = (iri: string): string => {
    const prefix = this.prefixOf(iri);
    return prefix ? `${prefix[0]}:${iri.slice(prefix[1].length)}` : `<${this.relativize?.(iri) ?? iri}>`;
  };
}
