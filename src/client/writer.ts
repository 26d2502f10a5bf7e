import type * as RDF from '@rdfjs/types';
import type { Input } from '../formats/input.js';
import type { LoadOptions } from '../formats/load-options.js';
import { Graph } from './graph.js';
import { load } from './load.js';
import { removeMatches, retainMatches } from './pattern-calls.js';
import { changeAll, changeOne, type QuadSource } from './quad-calls.js';
import { graphName, type QuadArguments, type QuadPattern, Reader } from './reader.js';
import type { Scope } from './scope.js';
import { type QueryOptions, update } from './sparql.js';

/** The reads and writes that a store and a transaction have in common. A write that fails changes nothing. */
export class Writer extends Reader {
  readonly #scope: Scope;

  /** @internal */
  constructor(scope: Scope) {
    super(scope);
    this.#scope = scope;
  }

  override graph(name?: RDF.Quad_Graph): Graph {
    return new Graph(this.#scope, graphName(name));
  }

  /** Resolves to whether the quad was new. */
  insert(...quad: QuadArguments): Promise<boolean> {
    return changeOne(this.#scope, 'insert', quad);
  }

  /** Resolves to whether the quad was there. */
  remove(...quad: QuadArguments): Promise<boolean> {
    return changeOne(this.#scope, 'remove', quad);
  }

  /** Resolves to the number of quads that were new. */
  insertAll(quads: QuadSource): Promise<number> {
    return changeAll(this.#scope, 'insert', quads);
  }

  /** Resolves to the number of quads that were there. */
  removeAll(quads: QuadSource): Promise<number> {
    return changeAll(this.#scope, 'remove', quads);
  }

  /** Removes the matching quads, and resolves to their number. Without arguments it removes everything. */
  removeMatching(...pattern: QuadPattern): Promise<number> {
    return removeMatches(this.#scope, pattern);
  }

  /** Removes the quads that do not match, and resolves to their number. */
  retainMatching(...pattern: QuadPattern): Promise<number> {
    return retainMatches(this.#scope, pattern);
  }

  /** Runs a SPARQL update, all of its operations or none. */
  update(request: string, options?: QueryOptions): Promise<void> {
    return update(this.#scope, request, options);
  }

  /** Adds a document's quads, and resolves to the number that were new. */
  load(input: Input, options?: LoadOptions): Promise<number> {
    return load(this.#scope, input, options);
  }
}
