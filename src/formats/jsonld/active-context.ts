/** The active context of the JSON-LD 1.1 API, and its IRI expansion (section 5.2). */
import { excerpt } from '../../errors/describe.js';
import type { SixfoldError } from '../../errors/error.js';
import { resolveUnchecked } from '../../iri/resolve.js';
import type { Direction } from '../../terms/encoded-term.js';
import { hasScheme } from '../../terms/grammar.js';
import { flatCopy } from '../input/flat-copy.js';
import { errorAt } from '../input/reader.js';

const KEYWORDS = new Set(
  (
    '@base @container @context @direction @graph @id @import @included @index @json @language @list @nest @none ' +
    '@prefix @propagate @protected @reverse @set @type @value @version @vocab'
  ).split(' '),
);
const MAX_CACHED_KEYS = 4096;

export const isKeyword = (text: string): boolean => text[0] === '@' && KEYWORDS.has(text);

/** The specification keeps these names for later versions, and ignores them. */
export const looksLikeKeyword = (text: string): boolean => text[0] === '@' && /^@[A-Za-z]+$/.test(text);

/** `code` is the specification's name for the error. */
export function invalidJsonLd(code: string, problem: string, line: number): SixfoldError {
  return errorAt('SYNTAX', `The JSON-LD is invalid (${code}): ${problem}`, line);
}

export const show = (value: unknown): string =>
  typeof value === 'string'
    ? excerpt(value)
    : typeof value === 'object' && value
      ? 'an object or array'
      : String(value);

/** A context as it was written, with what its relative URLs are resolved against. */
export interface LocalContext {
  readonly value: unknown;
  readonly url: string | undefined;
}

export interface TermDefinition {
  /** An IRI, a blank node identifier or a keyword. Null says that the term is to be ignored. */
  iri: string | null;
  isPrefix: boolean;
  isProtected: boolean;
  isReverse: boolean;
  container: readonly string[];
  type?: string;
  /** An empty one stands for null, which turns the default off. */
  language?: string;
  direction?: Direction;
  /** The key that an index map's keys are values of. */
  index?: string;
  nest?: string;
  scoped?: LocalContext;
}

/** What a key of an object means. */
interface Key {
  readonly iri: string | null;
  readonly definition: TermDefinition | undefined;
}

/** It holds only its own terms and asks `outer` for others, so a scoped context costs nothing for a large vocabulary. */
export class ActiveContext {
  /** Undefined hides a term of the outer context. */
  readonly terms = new Map<string, TermDefinition | undefined>();
  /** Null if a context has said so. */
  base: string | null | undefined;
  vocabulary: string | undefined;
  language: string | undefined;
  direction: Direction | undefined;
  /** What a context that does not propagate was applied to. */
  previous: ActiveContext | undefined;
  private readonly keys = new Map<string, Key>();

  constructor(private readonly outer?: ActiveContext) {
    if (!outer) return;
    ({ base: this.base, vocabulary: this.vocabulary, language: this.language } = outer);
    ({ direction: this.direction, previous: this.previous } = outer);
  }

  static initial(base: string | undefined): ActiveContext {
    const context = new ActiveContext();
    context.base = base;
    return context;
  }

  get hasProtectedTerms(): boolean {
    return this.layers.some(({ terms }) =>
      [...terms].some(
        ([term, definition]) => definition?.isProtected && this.definition(term) === definition,
      ),
    );
  }

  /** This context and those around it, outermost first. */
  get layers(): ActiveContext[] {
    const layers: ActiveContext[] = [this];
    for (let layer = this.outer; layer; layer = layer.outer) layers.push(layer);
    return layers.reverse();
  }

  definition(term: string): TermDefinition | undefined {
    if (this.terms.has(term)) return this.terms.get(term);
    for (let layer = this.outer; layer; layer = layer.outer) {
      if (layer.terms.has(term)) return layer.terms.get(term);
    }
    return undefined;
  }

  /** Precondition: the context is complete. */
  key(written: string): Key {
    let key = this.keys.get(written);
    if (!key) {
      const copy = flatCopy(written);
      key = { iri: this.expand(copy, 'term'), definition: this.definition(copy) };
      if (this.keys.size === MAX_CACHED_KEYS) this.keys.clear();
      this.keys.set(copy, key);
    }
    return key;
  }

  /**
   * A `term` is relative to the vocabulary, an `id` to the base, and a `type` to either. The result may still be
   * relative. `define` is called with each term that it depends on.
   */
  expand(value: string, role: 'term' | 'id' | 'type', define?: (term: string) => void): string | null {
    if (looksLikeKeyword(value)) return isKeyword(value) ? value : null;
    if (role !== 'id') {
      define?.(value);
      const definition = this.definition(value);
      if (definition) return definition.iri;
    }
    const colon = value.indexOf(':', 1);
    if (colon > 0) {
      if (value.startsWith('//', colon + 1) || value.startsWith('_:')) return value;
      const prefix = value.slice(0, colon);
      define?.(prefix);
      const definition = this.definition(prefix);
      if (definition?.isPrefix && definition.iri !== null) return definition.iri + value.slice(colon + 1);
      if (hasScheme(value)) return value;
    }
    if (role !== 'id' && this.vocabulary !== undefined) return this.vocabulary + value;
    return role !== 'term' && this.base ? resolveUnchecked(value, this.base) : value;
  }
}
