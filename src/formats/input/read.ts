import { hasCode } from '../../errors/error.js';
import type { QuadBatcher } from '../../terms/batch.js';
import { DEFAULT_GRAPH, type EncodedTerm } from '../../terms/encoded-term.js';
import { checkIriOption } from '../../terms/iri-option.js';
import { findFormat, type Format, resolveFormat } from '../format.js';
import type { ContextSources } from '../jsonld/context-loader.js';
import { PlainStatements } from '../plain/statements.js';
import { type SyntaxName, syntaxOf, type SyntaxReading } from '../syntax.js';
import { BlankLabels } from './blank-labels.js';
import { DeclaredPrefixes } from './declared-prefixes.js';
import { checkEncoding } from './encoding.js';
import { formatMismatch } from './foreign.js';
import { InvalidStatements } from './invalid-statements.js';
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
  /** By default an invalid statement is refused. */
  readonly invalid?: InvalidStatements;
  readonly provisional?: ProvisionalGraph;
  /** Whether the input is a stream of unknown length, whose quads should not wait for its end. */
  readonly isEndless?: boolean;
  /** Whether the quads may be written back in the document's place, so that it must hold nothing else. */
  readonly isWrittenBack?: boolean;
}

/** Lets a reader add quads to a graph before it is sure of the graph's name. */
export interface ProvisionalGraph {
  /** The quads that are added to this graph from now on may have to move. */
  start(graph: EncodedTerm): void;
  /** Moves them, or without a graph takes them back. */
  rename(graph: EncodedTerm | undefined): Promise<void>;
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
  const { invalid } = context;
  const waiting: string[] = [];
  let head = '';
  let format: Format | undefined;
  let reader: QuadReader | undefined;
  let plain: PlainStatements | undefined;

  // Skipping each line of something that is not in the format at all would pass for a load.
  invalid.onFirst = (error) => {
    if (formatMismatch(head, format)) throw error;
  };

  async function* start(): AsyncGenerator<void, QuadReader> {
    format = chosen ?? sniffFormat(head, namedFormat(options, invalid.areSkipped));
    const syntax = await services.loadSyntax(syntaxOf(format));
    const created = syntax.createReader(format, context, options, services);
    for (const text of waiting.splice(0)) yield* run(created, () => created.write(text));
    return created;
  }

  async function* run(active: QuadReader, step: () => void): AsyncGenerator<void> {
    try {
      step();
      yield;
      while (await active.resume?.()) yield;
    } catch (error) {
      if (!hasCode(error, 'SYNTAX')) throw error;
      const foreign = formatMismatch(head, format);
      throw foreign ? errorAt('SYNTAX', foreign, error.line!) : invalid.explained(error);
    }
  }

  /** A document's start is read as text, since its errors may show that it is in another format. */
  function findShortcut(): PlainStatements | undefined {
    if (!reader?.plainSyntax || head.length < SNIFF_LENGTH || context.strict) return undefined;
    return (plain ??= new PlainStatements(context, reader));
  }

  for await (const text of textSlices(chunks, options, invalid, findShortcut)) {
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
}

function namedFormat({ contentType = '', fileName }: ReadOptions, skipsInvalid: boolean): Format | undefined {
  const extension = fileName?.match(/\.(\w+?)(?:\.gz)?(?:$|[?#])/i)?.[1] ?? '';
  const named = findFormat(contentType) ?? findFormat(extension);
  // Read as TriG, the premise of a rule in Notation3 would pass for a graph.
  const isNotation3 = /^text\/n3\b/i.test(contentType) || /^n3$/i.test(extension);
  return named ?? (isNotation3 && skipsInvalid ? 'turtle' : undefined);
}

function createContext(into: QuadBatcher, options: ReadOptions, services: ReadServices): ReadContext {
  const { baseIri, graph = DEFAULT_GRAPH, blankNodes = 'fresh', encoding } = options;
  const { strict = false, lossy = false } = options;
  if (baseIri !== undefined) checkIriOption(baseIri, 'baseIri');
  if (encoding !== undefined) checkEncoding(encoding);
  const { prefixes = new DeclaredPrefixes(), invalid = new InvalidStatements() } = services;
  return { into, graph, baseIri, strict, lossy, prefixes, invalid, labels: new BlankLabels(blankNodes) };
}
