import type * as RDF from '@rdfjs/types';
import type { LoadProgress, Piece } from '../engine/protocol.js';
import { CHECKED_LATER, checkOptions, choice, FUNCTION, SIGNAL, STRING } from '../errors/options.js';
import { type Chunk, type Input, type OpenInput, openInput } from '../formats/input.js';
import { encodeTerm } from '../terms/encode.js';
import type { Scope } from './scope.js';

export interface LoadOptions {
  /** A name, a media type or an extension. By default it comes from the content type, the file name or the content. */
  format?: string;
  /** What relative IRIs are resolved against. By default the address of a `Response`. */
  baseIri?: string;
  /** Receives what the document has in its default graph. */
  graph?: RDF.Quad_Graph;
  /** `'fresh'`, the default, keeps the document's blank nodes apart from all others. `'keep'` uses its labels. */
  blankNodes?: 'fresh' | 'keep';
  onProgress?: (progress: LoadProgress) => void;
  signal?: AbortSignal;
}

const RULES = {
  format: STRING,
  baseIri: STRING,
  graph: CHECKED_LATER,
  blankNodes: choice('fresh', 'keep'),
  onProgress: FUNCTION,
  signal: SIGNAL,
};

/** The most input in one message. Copying it takes the calling thread well under a millisecond. */
const PIECE_LENGTH = 1 << 19;
/** A slow source's input is sent after this long, so that progress shows. */
const PIECE_MS = 50;

export function load(scope: Scope, input: Input, options: LoadOptions = {}): Promise<number> {
  return scope.write(async () => {
    checkOptions('load', options, RULES);
    const { format, blankNodes, onProgress, signal } = options;
    const graph = options.graph === undefined ? undefined : encodeTerm(options.graph, 'graph');
    const source = openInput(input);
    const { contentType, fileName, totalBytes, url } = source;
    const read = { format, baseIri: options.baseIri ?? url, graph, blankNodes, contentType, fileName };
    try {
      return await scope.call(
        'load',
        { options: read, totalBytes, reportsProgress: onProgress !== undefined },
        { signal, answers: { input: piecesOf(source), progress: (progress) => void onProgress!(progress) } },
      );
    } finally {
      source.cancel();
    }
  });
}

/** Cuts large chunks and gathers small ones, so that the number of messages follows the size of the input alone. */
function piecesOf(source: OpenInput): () => Promise<Piece<Chunk[]>> {
  let chunk: Chunk | undefined = '';
  let used = 0;
  return async () => {
    const content: Chunk[] = [];
    const deadline = Date.now() + PIECE_MS;
    for (let room = PIECE_LENGTH; chunk !== undefined && room > 0;) {
      if (used < chunk.length) {
        // A copy: the source may reuse its buffer, and a message would take all of it along.
        const part = chunk.slice(used, used + room);
        content.push(part);
        used += part.length;
        room -= part.length;
      } else if (content.length > 0 && Date.now() > deadline) {
        break;
      } else {
        chunk = await source.read();
        used = 0;
      }
    }
    return { content, isLast: chunk === undefined };
  };
}
