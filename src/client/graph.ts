/** One graph, or the union of several, as a set of triples. A triple is a quad in the default graph. */
import type * as RDF from '@rdfjs/types';
import type { Explanation } from '../engine/reads.js';
import type { Input } from '../formats/input.js';
import type { LoadOptions } from '../formats/load-options.js';
import type { ObjectPattern, TermPattern } from '../matchers/matcher.js';
import type { NativeValue } from '../terms/native.js';
import { register } from './internals.js';
import { load } from './load.js';
import {
  countQuads,
  explainPattern,
  listTerms,
  matchQuads,
  removeMatches,
  retainMatches,
  type Selection,
} from './pattern-calls.js';
import { changeAll, changeOne, containsQuad, type QuadSource } from './quad-calls.js';
import type { Results } from './results.js';
import type { Scope } from './scope.js';

export type TriplePattern = [subject?: TermPattern, predicate?: TermPattern, object?: ObjectPattern];

/** A triple, whole or term by term. The graph of a whole quad is ignored. */
type TripleArguments =
  | [triple: RDF.Quad]
  | [subject: RDF.Quad_Subject, predicate: RDF.Quad_Predicate, object: RDF.Quad_Object | NativeValue];

/** The reads of a graph. */
export class ReadonlyGraph {
  readonly #scope: Scope;
  readonly #graphs: NonNullable<TermPattern>;

  /** @internal */
  constructor(scope: Scope, graphs: NonNullable<TermPattern>) {
    this.#scope = scope;
    this.#graphs = graphs;
    register(this, { scope, graphs });
  }

  triplesMatching(...pattern: TriplePattern): Results<RDF.Quad> {
    return matchQuads(this.#scope, this.#select(pattern));
  }

  count(...pattern: TriplePattern): Promise<number> {
    return countQuads(this.#scope, this.#select(pattern));
  }

  contains(...triple: TripleArguments): Promise<boolean> {
    return containsQuad(this.#scope, triple, this.#graphs);
  }

  /** The distinct subjects of the matching triples. */
  subjects(...pattern: TriplePattern): Results<RDF.Quad_Subject> {
    return listTerms(this.#scope, this.#select(pattern), 'subject');
  }

  /** The distinct predicates of the matching triples. */
  predicates(...pattern: TriplePattern): Results<RDF.Quad_Predicate> {
    return listTerms(this.#scope, this.#select(pattern), 'predicate');
  }

  /** The distinct objects of the matching triples. */
  objects(...pattern: TriplePattern): Results<RDF.Quad_Object> {
    return listTerms(this.#scope, this.#select(pattern), 'object');
  }

  /** The plan that `triplesMatching` would run. */
  explain(...pattern: TriplePattern): Promise<Explanation> {
    return explainPattern(this.#scope, this.#select(pattern));
  }

  #select([subject, predicate, object]: TriplePattern): Selection {
    return { parts: [subject, predicate, object, this.#graphs], asTriples: true };
  }
}

/** One graph of a store or a transaction. Its writes work as theirs do, within this graph. */
export class Graph extends ReadonlyGraph {
  readonly #scope: Scope;
  readonly name: RDF.Quad_Graph;

  /** @internal */
  constructor(scope: Scope, name: RDF.Quad_Graph) {
    super(scope, name);
    this.#scope = scope;
    this.name = name;
  }

  insert(...triple: TripleArguments): Promise<boolean> {
    return changeOne(this.#scope, 'insert', triple, this.name);
  }

  remove(...triple: TripleArguments): Promise<boolean> {
    return changeOne(this.#scope, 'remove', triple, this.name);
  }

  insertAll(triples: QuadSource): Promise<number> {
    return changeAll(this.#scope, 'insert', triples, this.name);
  }

  removeAll(triples: QuadSource): Promise<number> {
    return changeAll(this.#scope, 'remove', triples, this.name);
  }

  removeMatching(...[subject, predicate, object]: TriplePattern): Promise<number> {
    return removeMatches(this.#scope, [subject, predicate, object, this.name]);
  }

  retainMatching(...[subject, predicate, object]: TriplePattern): Promise<number> {
    return retainMatches(this.#scope, [subject, predicate, object], this.name);
  }

  /** Loads a document, whose default graph goes into this one. Its named graphs keep their names. */
  load(input: Input, options?: Omit<LoadOptions, 'graph'>): Promise<number> {
    return load(this.#scope, input, { ...options, graph: this.name });
  }
}
