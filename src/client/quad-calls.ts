/** The calls that take quads. */
import type * as RDF from '@rdfjs/types';
import { type Batch, QuadBatcher, POSITIONS } from '../terms/batch.js';
import { addQuad, partsOfQuad } from '../terms/objects/encode-quad.js';
import { asTerm } from '../terms/objects/encode.js';
import type { Caller } from './caller.js';
import { core } from './operations.js';
import { countQuads } from './pattern-calls.js';
import { type Collector, Pieces } from './pieces.js';

type Action = 'insert' | 'remove';

/** Any number of quads. An async source is read while the write goes on, so it need not fit in memory. */
export type QuadSource = Iterable<RDF.Quad> | AsyncIterable<RDF.Quad>;

/** The terms of `(quad)` or `(subject, predicate, object, graph?)`. `graph` overrides the arguments' own. */
function partsOfArguments(args: readonly unknown[], graph?: unknown): unknown[] {
  const [subject, predicate, object, own] = args;
  const isWhole = predicate === undefined && object === undefined;
  return partsOfQuad(isWhole ? subject : { subject, predicate, object, graph: own }, graph);
}

/** `graphs` is a matcher that overrides the arguments' own graph. */
export async function containsQuad(
  caller: Caller,
  args: readonly unknown[],
  graphs?: unknown,
): Promise<boolean> {
  const terms = partsOfArguments(args).map((part, at) => asTerm(part, POSITIONS[at]));
  // A variable would match everything, and no stored quad has one.
  if (terms.some(({ termType }) => termType === 'Variable')) return false;
  return (await countQuads(caller, { parts: [...terms.slice(0, 3), graphs ?? terms[3]] })) > 0;
}

export function changeOne(
  caller: Caller,
  action: Action,
  args: readonly unknown[],
  graph?: RDF.Term,
): Promise<boolean> {
  return caller.write(async () => {
    const batcher = new QuadBatcher();
    addQuad(batcher, partsOfArguments(args, graph));
    return (
      (await caller.call(core.write('change'), {
        action,
        first: { content: batcher.take(), isLast: true },
        isSmall: true,
      })) > 0
    );
  });
}

export function changeAll(
  caller: Caller,
  action: Action,
  source: QuadSource,
  graph?: RDF.Term,
): Promise<number> {
  return caller.write(async () => {
    const pieces = new Pieces(source, 'quads', quadCollector(graph));
    return pieces.send((first) =>
      caller.call(
        core.write('change'),
        { action, first, isSmall: first.isLast },
        { answers: { quads: pieces.next } },
      ),
    );
  });
}

function quadCollector(graph: RDF.Term | undefined): Collector<Batch> {
  const batcher = new QuadBatcher();
  return {
    get count() {
      return batcher.quadCount;
    },
    get textLength() {
      return batcher.textLength;
    },
    add: (quad) => addQuad(batcher, partsOfQuad(quad, graph)),
    take: () => batcher.take(),
  };
}
