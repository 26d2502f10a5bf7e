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

  /**
   * One graph, to read and write. Without a name it is the default graph.
   *
   * @example
   * await store.graph(ex.drafts).insert(ex.post, ex.title, 'Hello');
   * console.log(await store.graph(ex.drafts).count()); // 1
   */
  override graph(name?: RDF.Quad_Graph): Graph {
    return new Graph(this.#caller, graphName(name));
  }

  /**
   * Adds a quad, and resolves to whether it was new. Without a graph it goes into the default graph.
   *
   * @example
   * console.log(await store.insert(ex.grace, ex.born, 1906)); // true
   */
  insert(...quad: QuadArguments): Promise<boolean> {
    return changeOne(this.#caller, 'insert', quad);
  }

  /**
   * Removes a quad, and resolves to whether it was there.
   *
   * @example
   * console.log(await store.remove(ex.ada, ex.born, 1815)); // true
   */
  remove(...quad: QuadArguments): Promise<boolean> {
    return changeOne(this.#caller, 'remove', quad);
  }

  /**
   * Adds quads in one commit, and resolves to the number that were new. They may come from the store's own results.
   *
   * @example
   * console.log(await store.insertAll([quad(ex.ada, ex.knows, ex.charles)])); // 1
   */
  insertAll(quads: QuadSource): Promise<number> {
    return changeAll(this.#caller, 'insert', quads);
  }

  /** Removes quads in one commit, and resolves to the number that were there. */
  removeAll(quads: QuadSource): Promise<number> {
    return changeAll(this.#caller, 'remove', quads);
  }

  /**
   * Removes the matching quads, and resolves to their number. Without arguments it removes everything.
   *
   * @example
   * console.log(await store.removeMatching(ex.alan)); // 2
   */
  removeMatching(...pattern: QuadPattern): Promise<number> {
    return removeMatches(this.#caller, pattern);
  }

  /** Removes the quads that do not match, and resolves to their number. */
  retainMatching(...pattern: QuadPattern): Promise<number> {
    return retainMatches(this.#caller, pattern);
  }

  /**
   * Runs a SPARQL update as one commit: all of its operations, or none.
   *
   * @example
   * await store.update('DELETE WHERE { ?who ex:born 1912 }', { prefixes: { ex } });
   */
  update(request: string, options?: QueryOptions): Promise<void> {
    return update(this.#caller, request, options);
  }

  /**
   * Adds the quads of a document in any of the six RDF formats, and resolves to the number that were new.
   *
   * @example
   * console.log(await store.load('PREFIX : <http://example.org/> :grace :born 1906 .')); // 1
   */
  load(input: Input, options?: LoadOptions): Promise<number> {
    return load(this.#caller, input, options);
  }
}
