import { describe } from '../errors/describe.js';
import { hasCode, SixfoldError } from '../errors/error.js';
import type { QuadBatcher } from '../terms/batch.js';
import { type Code, DEFAULT_GRAPH_CODE } from '../terms/code.js';
import { BlankLabels } from './blank-labels.js';
import { DetectingReader } from './detect.js';
import { foreignSyntax, HEAD_LENGTH } from './foreign.js';
import { findFormat, type Format, resolveFormat } from './format.js';
import { checkIriOption } from './iri-option.js';
import { NQuadsReader } from './nquads/reader.js';
import { errorAt, type ReadContext, type Reader } from './reader.js';
import { textSlices } from './text-slices.js';
import { TurtleReader } from './turtle/reader.js';

export interface ReadOptions {
  format?: string;
  contentType?: string;
  fileName?: string;
  baseIri?: string;
  /** A checked code. It receives what the document has in its default graph. */
  graph?: Code;
  blankNodes?: 'fresh' | 'keep';
}

/**
 * Adds a document's quads to `into`, and yields after each bounded slice of input. At a yield the caller may take
 * the batch. Errors from `chunks` pass through unchanged.
 */
export async function* readQuads(
  chunks: AsyncIterable<string | Uint8Array>,
  into: QuadBatcher,
  options: ReadOptions,
): AsyncGenerator<void> {
  const reader = createReader(declaredFormat(options), createContext(into, options));
  let head = '';

  function* run(step: () => void): Generator<void> {
    try {
      step();
      yield;
      while (reader.resume?.()) yield;
    } catch (error) {
      const foreign = hasCode(error, 'SYNTAX') && foreignSyntax(head);
      if (!foreign) throw error;
      throw errorAt(
        'SYNTAX',
        `The document is ${foreign}, not Turtle, TriG, N-Triples or N-Quads`,
        error.line!,
      );
    }
  }

  for await (const text of textSlices(chunks)) {
    head += text.slice(0, HEAD_LENGTH - head.length);
    yield* run(() => reader.write(text));
  }
  yield* run(() => reader.end());
}

function declaredFormat({ format, contentType, fileName }: ReadOptions): Format | undefined {
  if (format !== undefined) return resolveFormat(format);
  const extension = fileName?.match(/\.(\w+)(?:$|[?#])/)?.[1];
  return findFormat(contentType ?? '') ?? findFormat(extension ?? '');
}

function createContext(into: QuadBatcher, options: ReadOptions): ReadContext {
  const { baseIri, graph = DEFAULT_GRAPH_CODE, blankNodes = 'fresh' } = options;
  if (baseIri !== undefined) checkIriOption(baseIri, 'baseIri');
  if (blankNodes !== 'fresh' && blankNodes !== 'keep') {
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      `blankNodes is "fresh" or "keep", not ${describe(blankNodes)}.`,
    );
  }
  return { into, graph, baseIri, labels: new BlankLabels(blankNodes) };
}

function createReader(format: Format | undefined, context: ReadContext): Reader {
  switch (format) {
    case 'ntriples':
    case 'nquads':
      return new NQuadsReader(format, context);
    case 'turtle':
    case 'trig':
      return new TurtleReader(format, context);
    case undefined:
      return new DetectingReader(context);
  }
}
