/** What the writers of all formats have in common. */
import { excerpt } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import type { Batch } from '../terms/batch.js';
import { type Code, valueOfCode } from '../terms/code.js';

/** Writes one document. Its text is what the calls return, in order. */
export interface QuadWriter {
  /** Quads may come in any order. Their codes must be valid. */
  write(batch: Batch): string;
  finish(): string;
}

export function namedGraphRefused(formatName: string, graph: Code): SixfoldError {
  return new SixfoldError(
    'INVALID_ARGUMENT',
    `${formatName} cannot hold the named graph ${excerpt(valueOfCode(graph))}. ` +
      'Write TriG or N-Quads, or choose one graph with the graph option.',
  );
}
