import { hasCode } from '../../errors/error.js';
import type { QuadBatcher } from '../../terms/batch.js';
import { type EncodedTerm, DEFAULT_GRAPH } from '../../terms/encoded-term.js';
import { BlankLabels } from './blank-labels.js';
import { DetectingReader } from './detect.js';
import { checkEncoding } from './encoding.js';
import { formatMismatch } from './foreign.js';
import { findFormat, type Format, resolveFormat } from '../format.js';
import { checkIriOption } from '../../terms/iri-option.js';
import type { ContextSources } from '../jsonld/context-loader.js';
import type * as JsonLd from '../jsonld/reader.js';
import { linkedUrl } from './links.js';
import { DeclaredPrefixes } from './declared-prefixes.js';
import { NQuadsReader } from '../nquads/reader.js';
import type * as RdfXml from '../rdfxml/reader.js';
import { errorAt, type ReadContext, type QuadReader } from './reader.js';
import { canSniff, SNIFF_LENGTH, sniffFormat } from './sniff.js';
import { textSlices } from './text-slices.js';
import { TurtleReader } from '../turtle/reader.js';

/** Plain data, which crosses to the worker. */
export interface ReadOptions {
  format?: string;
  contentType?: string;
  fileName?: string;
  /** The `Link` header that the document came with, and the address that this is relative to. */
  link?: string;
  url?: string;
  baseIri?: string;
  /** A checked code. It receives what the document has in its default graph. */
  graph?: EncodedTerm;
  blankNodes?: 'fresh' | 'keep';
  encoding?: string;
  strict?: boolean;
  lossy?: boolean;
  /** JSON texts by address. */
  contexts?: ReadonlyMap<string, string>;
}

/** The readers that are too large to run before they are needed. */
export interface ReaderLibraries {
  jsonld(): Promise<typeof JsonLd>;
  rdfxml(): Promise<typeof RdfXml>;
}

interface ReadServices extends Omit<ContextSources, 'given'> {
  readonly libraries: ReaderLibraries;
  /** Receives the document's prefixes. */
  readonly prefixes?: DeclaredPrefixes;
}

const CONTEXT_RELATION = 'http://www.w3.org/ns/json-ld#context';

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
    const created = await createReader(format, context, options, services);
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

async function createReader(
  format: Format | undefined,
  context: ReadContext,
  { contexts, contentType, link, url }: ReadOptions,
  services: ReadServices,
): Promise<QuadReader> {
  switch (format) {
    case 'ntriples':
    case 'nquads':
      return new NQuadsReader(format, context);
    case 'turtle':
    case 'trig':
      return new TurtleReader(format, context);
    case 'rdfxml':
      return new (await services.libraries.rdfxml()).RdfXmlReader(context);
    case 'jsonld': {
      const { JsonLdReader } = await services.libraries.jsonld();
      const isPlainJson = !/^application\/ld\+json/i.test(contentType ?? '');
      const linked = isPlainJson ? linkedUrl(link, url, CONTEXT_RELATION) : undefined;
      return new JsonLdReader(context, { ...services, given: contexts }, linked);
    }
    case undefined:
      return new DetectingReader(context);
  }
}
