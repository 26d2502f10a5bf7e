import type * as RDF from '@rdfjs/types';
import type { QuadSource } from '../client/quad-calls.js';
import type { Reader } from '../store/reader.js';
import type { Store } from '../store/store.js';
import type { Transaction } from '../store/transaction.js';
import type { Writer } from '../store/writer.js';
import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { asTerm } from '../terms/objects/encode.js';
import { defaultGraph, namedNode } from '../terms/objects/factory.js';
import { Emitter } from './emitter.js';
import { Inflow } from './inflow.js';
import { type RdfJsPattern, toQuadPattern } from './pattern.js';
import { BatchStream, type QuadStream } from './quad-stream.js';

/** An RDF/JS `Source`, with what Comunica looks for besides. */
export interface RdfJsSource extends RDF.Source {
  /** Says that triple terms in patterns may hold variables. */
  readonly features: { readonly quotedTripleFiltering: true };
  /** The matching quads, as a stream. */
  match(...pattern: RdfJsPattern): QuadStream;
  /** The exact number of quads that `match` gives. */
  countQuads(...pattern: RdfJsPattern): Promise<number>;
}

/** An RDF/JS `Store`. Each write is all or nothing, and its emitter gives `end` once it is made, or else `error`. */
export interface RdfJsStore extends RdfJsSource, Omit<RDF.Store, 'match'> {}

/**
 * A store or a transaction as an RDF/JS `Store`, for Comunica, N3.js and other RDF/JS tools.
 *
 * @example
 * console.log(await asRdfJs(store).countQuads(ex.ada)); // 2
 */
export function asRdfJs(store: Store | Transaction): RdfJsStore;
/** A snapshot as an RDF/JS `Source`, all of whose reads see the same revision. */
export function asRdfJs(snapshot: Reader): RdfJsSource;
export function asRdfJs(store: Reader): RdfJsStore {
  if (typeof store?.quadsMatching !== 'function') {
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      `asRdfJs takes a store, a transaction or a snapshot, not ${describe(store)}.`,
    );
  }
  return {
    features: { quotedTripleFiltering: true },
    match: (...pattern) => new BatchStream(() => store.quadsMatching(...toQuadPattern(pattern)).batches()),
    countQuads: async (...pattern) => store.count(...toQuadPattern(pattern)),
    import: (stream) => write(store, (to) => withQuads(stream, (quads) => to.insertAll(quads))),
    remove: (stream) => write(store, (to) => withQuads(stream, (quads) => to.removeAll(quads))),
    removeMatches: (...pattern) => write(store, (to) => to.removeMatching(...toQuadPattern(pattern))),
    deleteGraph: (graph) => write(store, (to) => to.graph(graphOf(graph)).removeMatching()),
  };
}

/** Starts a write at once, and tells its outcome as RDF/JS does. */
function write(store: Reader, work: (store: Writer) => Promise<unknown>): Emitter {
  const emitter = new Emitter();
  async function run(): Promise<void> {
    if (!('insertAll' in store))
      throw new SixfoldError('INVALID_ARGUMENT', 'A snapshot cannot be written to.');
    await work(store as Writer);
  }
  run().then(
    () => emitter.emit('end'),
    (error: unknown) => emitter.emit('error', error),
  );
  return emitter;
}

async function withQuads(stream: RDF.Stream, change: (quads: QuadSource) => Promise<number>): Promise<void> {
  const inflow = new Inflow(stream);
  try {
    await change(await inflow.quads());
  } finally {
    inflow.close();
  }
}

/** A string is an IRI; the empty one, as in N3.js, stands for the default graph. */
function graphOf(graph: RDF.Quad_Graph | string): RDF.Quad_Graph {
  if (typeof graph === 'string') return graph === '' ? defaultGraph() : namedNode(graph);
  return asTerm(graph, 'graph') as RDF.Quad_Graph;
}
