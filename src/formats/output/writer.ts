/** What the writers of all formats have in common. */
import { excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import type { Batch, Position } from '../../terms/batch.js';
import { type EncodedTerm, DEFAULT_GRAPH, valueOfTerm } from '../../terms/encoded-term.js';

/** Writes one document. Its text is the pieces that the calls yield, in order. A piece may be empty. */
export interface QuadWriter {
  /** Throws if the format cannot say this term in this position. It changes nothing. */
  check(term: EncodedTerm, position: Position): void;
  /** Quads may come in any order. Their terms must be valid. What `check` refuses throws, and spoils the writer. */
  write(batch: Batch): Generator<string, void>;
  finish(): Generator<string, void>;
}

export type Prefix = readonly [name: string, iri: string];

/** A piece ends once it is this long. A batch alone is no bound, since its quads can all repeat one long term. */
export const PIECE_LENGTH = 2 ** 20;

export const INDENT = '  ';

export function cannotWrite(message: string): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', message);
}

export function refuseNamedGraph(formatName: string, graph: EncodedTerm): void {
  if (graph === DEFAULT_GRAPH) return;
  throw cannotWrite(
    `${formatName} cannot hold the named graph ${excerpt(valueOfTerm(graph))}. ` +
      "Write TriG, N-Quads or JSON-LD, or choose the graphs to merge with dump's graph option or unionGraph().",
  );
}
