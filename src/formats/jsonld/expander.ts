import ContextResolver from 'jsonld/lib/ContextResolver.js';
import contexts, { type Context } from 'jsonld/lib/context.js';
import expansion from 'jsonld/lib/expand.js';
import { excerpt, messageOf } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { errorAt, LOSSY_ADVICE, type ReadContext } from '../input/reader.js';
import { ContextLoader, type ContextSources } from './context-loader.js';
import type { Json } from './json-parser.js';
import type { Expanded } from './node-quads.js';

interface Warning {
  readonly code: string;
  readonly details: { property?: string; expandedProperty?: string | null };
}

/** The expansion algorithm of jsonld.js, with our contexts and errors, and without silent losses. */
export class Expander {
  private readonly options: object;
  /** The library wraps or replaces what its loader throws. */
  private loadFailure: { error: unknown } | undefined;

  constructor(
    context: ReadContext,
    sources: ContextSources,
    private readonly place: { readonly line: number },
  ) {
    const loader = new ContextLoader(sources);
    const documentLoader = async (requested: string): Promise<object> => {
      try {
        const { url, context: value } = await loader.load(requested);
        return { documentUrl: url, document: { '@context': value } };
      } catch (error) {
        this.loadFailure = { error };
        throw error;
      }
    };
    this.options = {
      base: context.baseIri ?? null,
      processingMode: 'json-ld-1.1',
      documentLoader,
      contextResolver: new ContextResolver({ sharedCache: new Map() }),
      eventHandler: context.lossy ? undefined : [({ event }: { event: Warning }) => this.warn(event)],
    };
  }

  apply(activeCtx: Context, localCtx: Json): Promise<Context> {
    return contexts.process({ activeCtx, localCtx, options: this.options }).catch(this.rethrow);
  }

  /** Expands a member of a graph into node objects. */
  async expand(activeCtx: Context, element: Json): Promise<Expanded[]> {
    const request = { activeCtx, activeProperty: null, element, options: this.options };
    const expanded = (await expansion.expand(request).catch(this.rethrow)) as Expanded | Expanded[] | null;
    return Array.isArray(expanded) ? expanded : expanded ? [expanded] : [];
  }

  private warn({ code, details: { property, expandedProperty } }: Warning): void {
    let problem: string;
    // A term that the context maps to null is left out on purpose.
    if (code === 'invalid property' && (expandedProperty !== null || property![0] === '@')) {
      problem = `No @context defines the key ${excerpt(property!)}, so it means nothing in JSON-LD`;
    } else if (['free-floating scalar', 'object with only @value', 'object with only @list'].includes(code)) {
      problem = 'A value stands outside any property, so it means nothing in JSON-LD';
    } else {
      return;
    }
    throw errorAt('SYNTAX', `${problem}. ${LOSSY_ADVICE}`, this.place.line);
  }

  private readonly rethrow = (error: unknown): never => {
    if (this.loadFailure) throw this.loadFailure.error;
    if (error instanceof SixfoldError) throw error;
    const { line } = this.place;
    if (error instanceof RangeError)
      throw errorAt('LIMIT', 'The nodes or the contexts nest too deeply', line);
    const { code, term, max } =
      (error as { details?: { code?: string; term?: string; max?: number } }).details ?? {};
    if (code === 'context overflow' && max !== undefined)
      throw errorAt('LIMIT', `One @context may lead to ${max + 1} remote contexts at most`, line);
    const problem = messageOf(error).replace(/^Invalid JSON-LD syntax[;:] |\.$/g, '');
    const detail = [code, term && excerpt(term)].filter(Boolean).join(' ');
    throw errorAt('SYNTAX', `The JSON-LD is invalid${detail && ` (${detail})`}: ${problem}`, line);
  };
}
