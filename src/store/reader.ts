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

  /**
   * The quads of all graphs that match a pattern, in no particular order. A position that is left out matches
   * everything.
   *
   * @example
   * const quads = await store.quadsMatching(ex.ada, ex.born).toArray();
   * console.log(quads[0].object.value); // 1815
   */
  quadsMatching(...parts: QuadPattern): Results<RDF.Quad> {
    return matchQuads(this.#caller, { parts });
  }

  /**
   * The triples of the default graph that match a pattern.
   *
   * @example
   * for await (const { subject } of store.triplesMatching(any, ex.born, range({ gt: 1900 }))) {
   *   console.log(subject.value); // http://example.org/alan
   * }
   */
  triplesMatching(...[subject, predicate, object]: TriplePattern): Results<RDF.Quad> {
    return this.quadsMatching(subject, predicate, object, defaultGraph());
  }

  /**
   * The exact number of matching quads. If the pattern has only terms and wildcards, no quad is read.
   *
   * @example
   * console.log(await store.count(any, ex.born)); // 2
   */
  count(...parts: QuadPattern): Promise<number> {
    return countQuads(this.#caller, { parts });
  }

  /** Whether the store has this quad. Without a graph it looks in the default graph. */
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

  /**
   * The distinct objects of the matching quads.
   *
   * @example
   * console.log((await store.objects(ex.ada, ex.name).first())?.value); // Ada Lovelace
   */
  objects(...parts: QuadPattern): Results<RDF.Quad_Object> {
    return listTerms(this.#caller, { parts }, 'object');
  }

  /** The distinct graphs of the matching quads. The result includes `defaultGraph()` if that has a matching quad. */
  graphNames(...parts: QuadPattern): Results<RDF.Quad_Graph> {
    return listTerms(this.#caller, { parts }, 'graph');
  }

  /**
   * How `quadsMatching` would find this pattern: which index it reads, and what it has to filter.
   *
   * @example
   * console.log((await store.explain(any, ex.born)).index); // POSG
   */
  explain(...parts: QuadPattern): Promise<Explanation> {
    return explainPattern(this.#caller, { parts });
  }

  /** One graph, to read. Without a name it is the default graph. */
  graph(name?: RDF.Quad_Graph): ReadonlyGraph {
    return new ReadonlyGraph(this.#caller, graphName(name));
  }

  /** The matching graphs, by default all, as one read-only graph that has each triple once. */
  unionGraph(graphs?: TermPattern): ReadonlyGraph {
    return new ReadonlyGraph(this.#caller, graphs ?? ANY);
  }

  /**
   * A reader that also sees the triples which the store's RDFS and OWL axioms entail. Nothing is stored.
   *
   * @example
   * await store.insert(ex.name, rdfs.subPropertyOf, rdfs.label);
   * console.log(await store.inferred().count(any, rdfs.label)); // 2
   */
  inferred(): Reader {
    return new Reader(this.#caller.inferring());
  }

  /**
   * Runs a SELECT query. A row maps the name of each variable that it binds to its term. `select<'a' | 'b'>` types the
   * rows.
   *
   * @example
   * const query = 'SELECT ?name { ?who ex:name ?name ; ex:born ?year }';
   * const row = await store.select<'name'>(query, { prefixes: { ex }, bindings: { year: 1912 } }).first();
   * console.log(row?.name.value); // Alan Turing
   */
  select<Name extends string = string>(query: string, options?: QueryOptions): SelectResults<Name> {
    return select(this.#caller, query, options);
  }

  /**
   * Runs an ASK query, which tells whether a pattern has a match.
   *
   * @example
   * console.log(await store.ask('ASK { ?who ex:born 1815 }', { prefixes: { ex } })); // true
   */
  ask(query: string, options?: QueryOptions): Promise<boolean> {
    return ask(this.#caller, query, options);
  }

  /**
   * Runs a CONSTRUCT or DESCRIBE query, which makes triples. Each comes once.
   *
   * @example
   * const query = 'CONSTRUCT { ?who ex:label ?name } { ?who ex:name ?name }';
   * console.log(await store.construct(query, { prefixes: { ex } }).count()); // 2
   */
  construct(query: string, options?: QueryOptions): Results<RDF.Quad> {
    return construct(this.#caller, query, options);
  }

  /** Runs a query of any form, such as one that a user has typed. The result's `form` tells which it was. */
  query(query: string, options?: QueryOptions): Promise<QueryResult> {
    return runAnyQuery(this.#caller, query, options);
  }

  /** Runs a query to its end, and resolves to its plan with the estimated and the actual rows of each step. */
  explainQuery(query: string, options?: QueryOptions): Promise<QueryPlan> {
    return explainQuery(this.#caller, query, options);
  }

  /**
   * The quads whose literal has all the words of `text`, best first. It needs `createTextIndex`.
   *
   * @example
   * await store.createTextIndex();
   * const hit = await store.search('love', { prefix: true }).first();
   * console.log(hit?.quad.object.value); // Ada Lovelace
   */
  search(text: string, options?: SearchOptions): Results<SearchHit> {
    return search(this.#caller, text, options);
  }

  /**
   * Writes the quads of one revision as a document in UTF-8, which is produced as the stream is read.
   *
   * @example
   * const file = await new Response(store.dump({ format: 'trig' })).blob();
   */
  dump(options: DumpOptions): ReadableStream<Uint8Array<ArrayBuffer>> {
    return toByteStream(dumpText(this.#caller, options));
  }

  /**
   * As `dump`, but gives the whole document as text.
   *
   * @example
   * const turtle = await store.dumpToString({ format: 'turtle', pretty: true, prefixes: { ex } });
   * console.log(turtle.includes('ex:born 1815')); // true
   */
  dumpToString(options: DumpOptions): Promise<string> {
    return joinText(dumpText(this.#caller, options));
  }
}
