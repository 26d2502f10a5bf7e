import type * as RDF from '@rdfjs/types';
import type { LoadProgress } from '../engine/protocol.js';
import { CHECKED_LATER, checkOptions, choice, FUNCTION, SIGNAL, STRING } from '../errors/options.js';
import { type Input, openInput } from '../formats/input.js';
import { encodeTerm } from '../terms/encode.js';
import { piecesOf } from './pieces.js';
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
