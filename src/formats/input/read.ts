import { hasCode } from '../../errors/error.js';
import type { QuadBatcher } from '../../terms/batch.js';
import { DEFAULT_GRAPH, type EncodedTerm } from '../../terms/encoded-term.js';
import { checkIriOption } from '../../terms/iri-option.js';
import { findFormat, type Format, resolveFormat } from '../format.js';
import type { ContextSources } from '../jsonld/context-loader.js';
import { type SyntaxName, syntaxOf, type SyntaxReading } from '../syntax.js';
import { BlankLabels } from './blank-labels.js';
import { DeclaredPrefixes } from './declared-prefixes.js';
import { checkEncoding } from './encoding.js';
import { formatMismatch } from './foreign.js';
import { errorAt, type QuadReader, type ReadContext } from './reader.js';
import { canSniff, SNIFF_LENGTH, sniffFormat } from './sniff.js';
import { textSlices } from './text-slices.js';

/** Plain data, which crosses to the worker. */
export interface ReadOptions {
  format?: string;
  contentType?: string;
  fileName?: string;
  /** The `Link` header that the document came with, and the URL that this is relative to. */
  link?: string;
  url?: string;
  baseIri?: string;
  /** A checked term. It receives what the document has in its default graph. */
  graph?: EncodedTerm;
  blankNodes?: 'fresh' | 'keep';
  encoding?: string;
  strict?: boolean;
  lossy?: boolean;
  /** JSON texts by URL. */
  contexts?: ReadonlyMap<string, string>;
}

export interface ReadServices extends Omit<ContextSources, 'given'> {
  loadSyntax(name: SyntaxName): Promise<SyntaxReading>;
  /** Receives the document's prefixes. */
  readonly prefixes?: DeclaredPrefixes;
}

/**
 * Adds a document's quads to `into`, and yields after each bounded slice of input. At a yield the caller may take
 * the batch. Errors from `chunks` pass through unchanged.
 */
export async function* readQuads(
  chunks: AsyncIterable<string | Uint8Array>,
  into: QuadBatcher,
  options: ReadOptions,
  services: ReadServices,
): AsyncGenerator<void> {
  const chosen = options.format === undefined ? undefined : resolveFormat(options.format);
  const context = createContext(into, options, services);
  const waiting: string[] = [];
  let head = '';
  let format: Format | undefined;
  let reader: QuadReader | undefined;

  async function* start(): AsyncGenerator<void, QuadReader> {
    format = chosen ?? sniffFormat(head, namedFormat(options));
    const syntax = await services.loadSyntax(syntaxOf(format));
    const created = syntax.createReader(format, context, options, services);
    for (const text of waiting.splice(0)) yield* run(created, () => created.write(text));
    return created;
  }

  function* run(active: QuadReader, step: () => void): Generator<void> {
    try {
      step();
      yield;
      while (active.resume?.()) yield;
    } catch (error) {
      const foreign = hasCode(error, 'SYNTAX') && formatMismatch(head, format);
      throw foreign ? errorAt('SYNTAX', foreign, error.line!) : error;
    }
  }

  for await (const text of textSlices(chunks, options)) {
    head += text.slice(0, SNIFF_LENGTH - head.length);
    if (reader) {
      yield* run(reader, () => reader!.write(text));
    } else {
      waiting.push(text);
      if (canSniff(head)) reader = yield* start();
    }
  }
  reader ??= yield* start();
  yield* run(reader, () => reader.end());
  if (reader.finish) yield* reader.finish();
}

function namedFormat({ contentType, fileName }: ReadOptions): Format | undefined {
  const extension = fileName?.match(/\.(\w+?)(?:\.gz)?(?:$|[?#])/i)?.[1];
  return findFormat(contentType ?? '') ?? findFormat(extension ?? '');
}

function createContext(into: QuadBatcher, options: ReadOptions, services: ReadServices): ReadContext {
  const { baseIri, graph = DEFAULT_GRAPH, blankNodes = 'fresh', encoding } = options;
  const { strict = false, lossy = false } = options;
  if (baseIri !== undefined) checkIriOption(baseIri, 'baseIri');
  if (encoding !== undefined) checkEncoding(encoding);
  const prefixes = services.prefixes ?? new DeclaredPrefixes();
  return { into, graph, baseIri, strict, lossy, prefixes, labels: new BlankLabels(blankNodes) };
}
