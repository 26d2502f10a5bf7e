import type * as RDF from '@rdfjs/types';
import type { Input } from '../formats/input/input.js';
import type { LoadOptions } from '../formats/input/load-options.js';
import { Graph } from './graph.js';
import { load } from '../formats/client/load.js';
import { removeMatches, retainMatches } from '../client/pattern-calls.js';
import { changeAll, changeOne, type QuadSource } from '../client/quad-calls.js';
import { graphName, type QuadArguments, type QuadPattern, Reader } from './reader.js';
import type { Caller } from '../client/caller.js';
import { type QueryOptions, update } from '../sparql/client/calls.js';

/** The reads and writes that a store and a transaction have in common. A write that fails changes nothing. */
export class Writer extends Reader {
  readonly #caller: Caller;

  /** @internal */
  constructor(caller: Caller) {
    super(caller);
    this.#caller = caller;
  }

  override graph(name?: RDF.Quad_Graph): Graph {
    return new Graph(this.#caller, graphName(name));
  }

  /** Resolves to whether the quad was new. */
  insert(...quad: QuadArguments): Promise<boolean> {
    return changeOne(this.#caller, 'insert', quad);
  }

  /** Resolves to whether the quad was there. */
  remove(...quad: QuadArguments): Promise<boolean> {
    return changeOne(this.#caller, 'remove', quad);
  }

  /** Resolves to the number of quads that were new. */
  insertAll(quads: QuadSource): Promise<number> {
    return changeAll(this.#caller, 'insert', quads);
  }

  /** Resolves to the number of quads that were there. */
  removeAll(quads: QuadSource): Promise<number> {
    return changeAll(this.#caller, 'remove', quads);
  }

  /** Removes the matching quads, and resolves to their number. Without arguments it removes everything. */
  removeMatching(...pattern: QuadPattern): Promise<number> {
    return removeMatches(this.#caller, pattern);
  }

  /** Removes the quads that do not match, and resolves to their number. */
  retainMatching(...pattern: QuadPattern): Promise<number> {
    return retainMatches(this.#caller, pattern);
  }

  /** Runs a SPARQL update, all of its operations or none. */
  update(request: string, options?: QueryOptions): Promise<void> {
    return update(this.#caller, request, options);
  }

  /** Adds a document's quads, and resolves to the number that were new. */
  load(input: Input, options?: LoadOptions): Promise<number> {
    return load(this.#caller, input, options);
  }
}
