/** The options that `load` and `parse` share. */
import type * as RDF from '@rdfjs/types';
import { describe, messageOf, publicUrl } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { BOOLEAN, CHECKED_LATER, choice, FUNCTION, RECORD, SIGNAL, STRING } from '../../errors/options.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import type { OpenInput } from './input.js';
import type { InvalidStatement } from './invalid-statements.js';
import type { ReadOptions } from './read.js';

/** How far a load has come. */
export interface LoadProgress {
  /** How much input has been read. Text counts a byte for each UTF-16 unit. */
  readonly bytes: number;
  /** The size of the input, where it is known. */
  readonly totalBytes?: number;
  /** How many quads have been read, repeats included. */
  readonly quads: number;
}

/** The options of `load`. */
export interface LoadOptions {
  /** A name, a media type or an extension. By default it comes from the content, its type and the file name. */
  format?: string;
  /** What relative IRIs are resolved against. By default the URL of a `Response`. */
  baseIri?: string;
  /** The graph that receives the document's default graph. Its named graphs keep their names. */
  graph?: RDF.Quad_Graph;
  /** `'fresh'`, the default, keeps the document's blank nodes apart from all others. `'keep'` uses its labels. */
  blankNodes?: 'fresh' | 'keep';
  /** JSON-LD context documents by URL, as objects or as JSON text. */
  contexts?: Record<string, object | string>;
  /** The encoding of bytes that are neither UTF-8 nor UTF-16, such as `'windows-1252'`. */
  encoding?: string;
  /** Checks every IRI against the whole grammar of RFC 3987. */
  strict?: boolean;
  /** Leaves out what the specifications of JSON-LD and RDF/XML drop, such as a key that no context defines. */
  lossy?: boolean;
  /**
   * Skips each invalid statement, and hears of it as a `SYNTAX` error with its `line`. If this throws, the load fails
   * with that error and changes nothing.
   */
  onInvalid?: (error: SixfoldError) => void;
  /** Is called as the input is read. */
  onProgress?: (progress: LoadProgress) => void;
  /** Cancels the load with `ABORTED`, unless it has committed by then. */
  signal?: AbortSignal;
}

export const LOAD_RULES = {
  format: STRING,
  baseIri: STRING,
  graph: CHECKED_LATER,
  blankNodes: choice('fresh', 'keep'),
  contexts: RECORD,
  encoding: STRING,
  strict: BOOLEAN,
  lossy: BOOLEAN,
  onInvalid: FUNCTION,
  onProgress: FUNCTION,
  signal: SIGNAL,
};

/** The app's options as plain data. Precondition: they passed `LOAD_RULES`. */
export function toReadOptions(options: LoadOptions): ReadOptions {
  const { format, baseIri, blankNodes, encoding, strict, lossy } = options;
  const graph = options.graph === undefined ? undefined : encodeTerm(options.graph, 'graph');
  const contexts = new Map(Object.entries(options.contexts ?? {}).map(contextEntry));
  return { format, baseIri, graph, blankNodes, contexts, encoding, strict, lossy };
}

/** Adds what the input says about itself. */
export function withSource(options: ReadOptions, source: OpenInput): ReadOptions {
  const { contentType, fileName, headers, url } = source;
  return { ...options, baseIri: options.baseIri ?? url, contentType, fileName, url, link: headers?.link };
}

export function reportInvalid(reports: InvalidStatement[], { onInvalid }: LoadOptions): void {
  for (const report of reports) onInvalid!(new SixfoldError('SYNTAX', report.message, report));
}

function contextEntry([url, document]: [string, unknown]): [string, string] {
  try {
    if (typeof document === 'string') return [url, document];
    if (typeof document === 'object' && document && !('then' in document)) {
      return [url, JSON.stringify(document)];
    }
    throw new Error(`it is ${describe(document)}`);
  } catch (cause) {
    const message = `The context for ${publicUrl(url)} must be a JSON document: ${messageOf(cause)}.`;
    throw new SixfoldError('INVALID_ARGUMENT', message);
  }
}
