/** One graph, or the union of several, as a set of triples. A triple is a quad in the default graph. */
import type * as RDF from '@rdfjs/types';
import type { Explanation } from '../engine/reads.js';
import type { Input } from '../formats/input/input.js';
import type { LoadOptions } from '../formats/input/load-options.js';
import type { ObjectPattern, TermPattern } from '../matchers/matcher.js';
import { Opaque } from '../tasks/opaque.js';
import type { NativeValue } from '../terms/objects/native.js';
import { register } from './internals.js';
import { load } from '../formats/client/load.js';
import {
  countQuads,
  explainPattern,
  listTerms,
  matchQuads,
  removeMatches,
  retainMatches,
  type PatternArguments,
} from '../client/pattern-calls.js';
import { changeAll, changeOne, containsQuad, type QuadSource } from '../client/quad-calls.js';
import type { Results } from '../client/results.js';
import type { Caller } from '../client/caller.js';

export type TriplePattern = [subject?: TermPattern, predicate?: TermPattern, object?: ObjectPattern];

/** A triple, whole or term by term. The graph of a whole quad is ignored. */
type TripleArguments =
  | [triple: RDF.Quad]
  | [subject: RDF.Quad_Subject, predicate: RDF.Quad_Predicate, object: RDF.Quad_Object | NativeValue];

/** The reads of one graph, or of a union of graphs. Its triples come back as quads of the default graph. */
export class ReadonlyGraph extends Opaque {
  readonly #caller: Caller;
  readonly #graphs: NonNullable<TermPattern>;

  /** @internal */
  constructor(caller: Caller, graphs: NonNullable<TermPattern>) {
    super();
    this.#caller = caller;
    this.#graphs = graphs;
    register(this, { caller, graphs });
  }

  /** The triples that match a pattern, in no particular order. */
  triplesMatching(...pattern: TriplePattern): Results<RDF.Quad> {
    return matchQuads(this.#caller, this.#select(pattern));
  }

  /** The exact number of matching triples. */
  count(...pattern: TriplePattern): Promise<number> {
    return countQuads(this.#caller, this.#select(pattern));
  }

  /** Whether the graph has this triple. */
  contains(...triple: TripleArguments): Promise<boolean> {
    return containsQuad(this.#caller, triple, this.#graphs);
  }

  /** The distinct subjects of the matching triples. */
  subjects(...pattern: TriplePattern): Results<RDF.Quad_Subject> {
    return listTerms(this.#caller, this.#select(pattern), 'subject');
  }

  /** The distinct predicates of the matching triples. */
  predicates(...pattern: TriplePattern): Results<RDF.Quad_Predicate> {
    return listTerms(this.#caller, this.#select(pattern), 'predicate');
  }

  /** The distinct objects of the matching triples. */
  objects(...pattern: TriplePattern): Results<RDF.Quad_Object> {
    return listTerms(this.#caller, this.#select(pattern), 'object');
  }

  /** The plan that `triplesMatching` would run. */
  explain(...pattern: TriplePattern): Promise<Explanation> {
    return explainPattern(this.#caller, this.#select(pattern));
  }

  #select([subject, predicate, object]: TriplePattern): PatternArguments {
    return { parts: [subject, predicate, object, this.#graphs], asTriples: true };
  }
}

/** One graph of a store or a transaction, as a set of triples. The graph of a quad that is passed to it is ignored. */
export class Graph extends ReadonlyGraph {
  readonly #caller: Caller;
  /** The graph's IRI or blank node, or `defaultGraph()`. */
  readonly name: RDF.Quad_Graph;

  /** @internal */
  constructor(caller: Caller, name: RDF.Quad_Graph) {
    super(caller, name);
    this.#caller = caller;
    this.name = name;
  }

  /** Adds a triple, and resolves to whether it was new. */
  insert(...triple: TripleArguments): Promise<boolean> {
    return changeOne(this.#caller, 'insert', triple, this.name);
  }

  /** Removes a triple, and resolves to whether it was there. */
  remove(...triple: TripleArguments): Promise<boolean> {
    return changeOne(this.#caller, 'remove', triple, this.name);
  }

  /** Adds triples in one commit, and resolves to the number that were new. */
  insertAll(triples: QuadSource): Promise<number> {
    return changeAll(this.#caller, 'insert', triples, this.name);
  }

  /** Removes triples in one commit, and resolves to the number that were there. */
  removeAll(triples: QuadSource): Promise<number> {
    return changeAll(this.#caller, 'remove', triples, this.name);
  }

  /** Removes the matching triples, and resolves to their number. Without arguments it empties the graph. */
  removeMatching(...[subject, predicate, object]: TriplePattern): Promise<number> {
    return removeMatches(this.#caller, [subject, predicate, object, this.name]);
  }

  /** Removes the triples that do not match, and resolves to their number. */
  retainMatching(...[subject, predicate, object]: TriplePattern): Promise<number> {
    return retainMatches(this.#caller, [subject, predicate, object], this.name);
  }

  /** Loads a document, whose default graph goes into this one. Its named graphs keep their names. */
  load(input: Input, options?: Omit<LoadOptions, 'graph'>): Promise<number> {
    return load(this.#caller, input, { ...options, graph: this.name });
  }
}
