import { relativizer } from '../../iri/relativize.js';
import { type Code, valueOfCode } from '../../terms/code.js';
import { isBlankLabel } from '../../terms/grammar.js';
import { termText } from '../nquads/term-text.js';

export type Prefix = readonly [name: string, iri: string];

/** The codes of the literals that Turtle reads back unchanged from their bare lexical form. */
const BARE_LITERAL =
  /^#(?:integer [+-]?\d+|decimal [+-]?\d*\.\d+|double [+-]?(?:\d+(?:\.\d*)?|\.\d+)[eE][+-]?\d+|boolean (?:true|false))$/;

/** Turtle's PN_PREFIX, without the uses of a dot that common parsers misread. */
export function isPrefixName(name: string): boolean {
  return name === '' || (isBlankLabel(name) && !/^[\d_]|\.\.|^(?:true|false)\./.test(name));
}

/** Writes terms in Turtle's short forms, each only where it reads back as the same term. */
export class Abbreviator {
  /** The directives that a document needs before the first term. */
  readonly directives: string;
  private readonly longestFirst: readonly Prefix[];
  private readonly relativize: ((iri: string) => string) | undefined;

  constructor(prefixes: readonly Prefix[], baseIri: string | undefined) {
    const base = baseIri === undefined ? '' : `@base <${baseIri}> .\n`;
    this.directives = base + prefixes.map(([name, iri]) => `@prefix ${name}: <${iri}> .\n`).join('');
    this.longestFirst = [...prefixes].sort(([, a], [, b]) => b.length - a.length);
    this.relativize = baseIri === undefined ? undefined : relativizer(baseIri);
  }

  text(code: Code): string {
    return BARE_LITERAL.test(code) ? valueOfCode(code) : termText(code, this.iriText);
  }

  private readonly iriText = (iri: string): string => {
    for (const [name, namespace] of this.longestFirst) {
      if (!iri.startsWith(namespace)) continue;
      const local = iri.slice(namespace.length);
      // The local names that need no escape are, but for ":" and "%", those that could be blank node labels.
      if (local === '' || isBlankLabel(local)) return `${name}:${local}`;
    }
    return `<${this.relativize?.(iri) ?? iri}>`;
  };
}
