import type * as RDF from '@rdfjs/types';
import type { Explanation } from '../engine/reads.js';
import { toByteStream } from '../formats/output/byte-stream.js';
import { ANY, type TermPattern } from '../matchers/matcher.js';
import type { QueryPlan } from '../sparql/operators/operator.js';
import { Opaque } from '../tasks/opaque.js';
import { encodeTerm } from '../terms/objects/encode.js';
import { defaultGraph } from '../terms/objects/factory.js';
import type { NativeValue } from '../terms/objects/native.js';
import { type DumpOptions, dumpText, joinText } from '../formats/client/dump.js';
import { ReadonlyGraph, type TriplePattern } from './graph.js';
import { register } from './internals.js';
import { countQuads, explainPattern, listTerms, matchQuads } from '../client/pattern-calls.js';
import { containsQuad } from '../client/quad-calls.js';
import type { Results } from '../client/results.js';
import type { Caller } from '../client/caller.js';
import { search, type SearchHit, type SearchOptions } from '../search/client.js';
import type { SelectResults } from '../sparql/client/select-results.js';
import {
  ask,
  construct,
  explainQuery,
  type QueryOptions,
  type QueryResult,
  runAnyQuery,
  select,
} from '../sparql/client/calls.js';

export type QuadPattern = [...TriplePattern, graph?: TermPattern];

/** A quad, whole or term by term. Without a graph it is in the default graph. */
export type QuadArguments =
  | [quad: RDF.Quad]
  | [
      subject: RDF.Quad_Subject,
      predicate: RDF.Quad_Predicate,
      object: RDF.Quad_Object | NativeValue,
      graph?: RDF.Quad_Graph,
    ];

export function graphName(name: RDF.Quad_Graph = defaultGraph()): RDF.Quad_Graph {
  encodeTerm(name, 'graph');
  return name;
}

/** The reads that a store, a transaction, a snapshot and an inferred reader have in common. */
export class Reader extends Opaque {
  readonly #caller: Caller;

  /** @internal */
  constructor(caller: Caller) {
    super();
    this.#caller = caller;
    register(this, { caller });
  }

  /** The matching quads of all graphs, in no particular order. */
  quadsMatching(...parts: QuadPattern): Results<RDF.Quad> {
    return matchQuads(this.#caller, { parts });
  }

  /** The matching triples of the default graph. */
  triplesMatching(...[subject, predicate, object]: TriplePattern): Results<RDF.Quad> {
    return this.quadsMatching(subject, predicate, object, defaultGraph());
  }

  /** The exact number of matching quads. With constants alone, nothing is scanned. */
  count(...parts: QuadPattern): Promise<number> {
    return countQuads(this.#caller, { parts });
  }

  contains(...quad: QuadArguments): Promise<boolean> {
    return containsQuad(this.#caller, quad);
  }

  /** The distinct subjects of the matching quads. */
  subjects(...parts: QuadPattern): Results<RDF.Quad_Subject> {
    return listTerms(this.#caller, { parts }, 'subject');
  }

  /** The distinct predicates of the matching quads. */
  predicates(...parts: QuadPattern): Results<RDF.Quad_Predicate> {
    return listTerms(this.#caller, { parts }, 'predicate');
  }

  /** The distinct objects of the matching quads. */
  objects(...parts: QuadPattern): Results<RDF.Quad_Object> {
    return listTerms(this.#caller, { parts }, 'object');
  }

  /** The distinct graphs of the matching quads, `defaultGraph()` among them if it has one. */
  graphNames(...parts: QuadPattern): Results<RDF.Quad_Graph> {
    return listTerms(this.#caller, { parts }, 'graph');
  }

  /** The plan that `quadsMatching` would run. */
  explain(...parts: QuadPattern): Promise<Explanation> {
    return explainPattern(this.#caller, { parts });
  }

  /** One graph; without a name, the default graph. */
  graph(name?: RDF.Quad_Graph): ReadonlyGraph {
    return new ReadonlyGraph(this.#caller, graphName(name));
  }

  /** The matching graphs, by default all, as one read-only graph that has each triple once. */
  unionGraph(graphs?: TermPattern): ReadonlyGraph {
    return new ReadonlyGraph(this.#caller, graphs ?? ANY);
  }

  /** A reader that also sees the triples which the store's RDFS and OWL axioms entail. Nothing is stored. */
  inferred(): Reader {
    return new Reader(this.#caller.inferring());
  }

  /** Runs a SELECT query. A row maps the name of each variable that it binds to its term. `select<'a' | 'b'>` types the rows. */
  select<Name extends string = string>(query: string, options?: QueryOptions): SelectResults<Name> {
    return select(this.#caller, query, options);
  }

  /** Runs an ASK query. */
  ask(query: string, options?: QueryOptions): Promise<boolean> {
    return ask(this.#caller, query, options);
  }

  /** Runs a CONSTRUCT or DESCRIBE query. Each triple comes once. */
  construct(query: string, options?: QueryOptions): Results<RDF.Quad> {
    return construct(this.#caller, query, options);
  }

  /** Runs a query of any form. */
  query(query: string, options?: QueryOptions): Promise<QueryResult> {
    return runAnyQuery(this.#caller, query, options);
  }

  /** Runs a query to its end, and resolves to its plan with the estimated and the actual rows of each step. */
  explainQuery(query: string, options?: QueryOptions): Promise<QueryPlan> {
    return explainQuery(this.#caller, query, options);
  }

  /** The quads whose literal has all the words of `text`, best first. It needs `createTextIndex`. */
  search(text: string, options?: SearchOptions): Results<SearchHit> {
    return search(this.#caller, text, options);
  }

  /** One revision as a document in UTF-8, produced as the stream is read. */
  dump(options: DumpOptions): ReadableStream<Uint8Array<ArrayBuffer>> {
    return toByteStream(dumpText(this.#caller, options));
  }

  dumpToString(options: DumpOptions): Promise<string> {
    return joinText(dumpText(this.#caller, options));
  }
}
