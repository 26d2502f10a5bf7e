/** Writes a dataset's changes to a store, a transaction or a graph. */
import type * as RDF from '@rdfjs/types';
import type { Caller } from '../../client/caller.js';
import { changeAll } from '../../client/quad-calls.js';
import { describe, excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { Graph } from '../../store/graph.js';
import { internalsOf } from '../../store/internals.js';
import { runTransaction } from '../../store/transaction.js';
import { Writer } from '../../store/writer.js';
import { POSITIONS } from '../../terms/batch.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import { defaultGraph, isTerm, quad } from '../../terms/objects/factory.js';

function invalid(message: string): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', message);
}

export function callerOfTarget(target: unknown): Caller {
  const own = internalsOf(target);
  if (own && (target instanceof Writer || target instanceof Graph)) return own.caller;
  const given = own ? 'a reader that cannot be written to' : describe(target);
  throw invalid(`save takes a store, a transaction or a graph of one, not ${given}.`);
}

/**
 * Gives a function that puts a dataset's quad into the graph where it is to be stored. `origin` is the graph, or the
 * matcher of the union, whose triples the dataset was made from.
 */
export function placeIn(
  target: Writer | Graph,
  origin: unknown = defaultGraph(),
): (quad: RDF.Quad) => RDF.Quad {
  const home = target instanceof Graph ? target.name : origin;
  return (original) => {
    const { subject, predicate, object, graph } = original;
    if (graph.termType !== 'DefaultGraph') {
      if (!(target instanceof Graph) || graph.equals(target.name)) return original;
      throw invalid(
        `The dataset has a change in the graph ${excerpt(graph.value)}, which is not the graph that it is saved to. ` +
          'Save it to the store instead.',
      );
    }
    if (isTerm(home) && home.termType !== 'Variable')
      return quad(subject, predicate, object, home as RDF.Quad_Graph);
    throw invalid(
      'The dataset was made from a union of graphs, so its triples have no graph to go back to. ' +
        'Save it to store.graph(name), or make it from quadsMatching().',
    );
  };
}

/** Makes both changes or neither, and resolves to the number of quads that changed. */
export async function writeChanges(caller: Caller, added: RDF.Quad[], removed: RDF.Quad[]): Promise<number> {
  // One write is atomic as it is, and survives leaving the page if it is small.
  if (removed.length === 0) return changeAll(caller, 'insert', added);
  if (added.length === 0) return changeAll(caller, 'remove', removed);

  // The app may catch a failure in its own transaction and go on, so a bad term must be found before the first write.
  for (const one of [...removed, ...added])
    for (const position of POSITIONS) encodeTerm(one[position], position);
  async function writeBoth(to: Caller): Promise<number> {
    const counts = await Promise.all([changeAll(to, 'remove', removed), changeAll(to, 'insert', added)]);
    return counts[0] + counts[1];
  }
  if (caller.kind === 'transaction') return writeBoth(caller);
  return runTransaction(caller, (tx) => writeBoth(internalsOf(tx)!.caller));
}
