/** Reads of objects. Each takes several calls to the engine, which all see one revision. */
import type { Caller } from '../client/caller.js';
import { core } from '../client/operations.js';
import { prepare } from '../client/pattern-calls.js';
import { Results } from '../client/results.js';
import type { Filter } from '../matchers/filter.js';
import type { TermPattern } from '../matchers/matcher.js';
import { ReadonlyGraph } from '../store/graph.js';
import { rdf } from '../terms/objects/vocabulary.js';
import { assemble, keyOfObject } from './assemble.js';
import { type Condition, findMembers } from './conditions.js';
import type { Layout } from './definition.js';
import { atOneRevision } from './one-revision.js';
import { Triples, type Visit } from './triples.js';

/** Where a collection's objects are. Precondition: the layout has a type. */
export interface Home {
  readonly caller: Caller;
  readonly graphs: NonNullable<TermPattern>;
  readonly layout: Layout;
}

export async function readOne(home: Home, id: string): Promise<object | undefined> {
  const { caller, graphs, layout } = home;
  async function* read(graph: ReadonlyGraph): AsyncGenerator<object, void> {
    const triples = await Triples.load(graph, [[id, layout]], true);
    if (triples.hasClass(id, layout.type!)) yield assemble(triples, layout, id);
  }
  // A single call sees one revision by itself.
  const isFlat = !layout.properties.some(({ embedded }) => embedded);
  for await (const object of isFlat
    ? read(new ReadonlyGraph(caller, graphs))
    : atOneRevision(caller, graphs, read))
    return object;
  return undefined;
}

export function readMany(home: Home, conditions: readonly Condition[]): Results<object> {
  const { caller, graphs, layout } = home;
  async function* read(graph: ReadonlyGraph, limit: number | undefined): AsyncGenerator<object[], void> {
    for await (const ids of findMembers(graph, layout.type!, conditions, limit)) {
      const roots = ids.map((id): Visit => [id, layout]);
      const triples = await Triples.load(graph, roots, false);
      yield ids.map((id) => assemble(triples, layout, id));
    }
  }
  return new Results<object>({
    caller,
    watch: (options) => caller.cursor(core.read('watch'), { patterns: patternsOf(home) }, options),
    keyOf: keyOfObject,
    run: (limit, signal) => atOneRevision(caller, graphs, (graph) => read(graph, limit), signal),
  });
}

/** The class of an embedded layout is not read, so it is not among these. */
function patternsOf({ layout, graphs }: Home): (readonly Filter[])[] {
  const layouts = new Set([layout]);
  for (const { properties } of layouts) {
    for (const { embedded } of properties) if (embedded) layouts.add(embedded);
  }
  const predicates = [...layouts].flatMap(({ properties }) => properties.map(({ predicate }) => predicate));
  return [
    [null, rdf.type, layout.type, graphs],
    [null, predicates, null, graphs],
  ].map((parts) => prepare({ parts })[0].filters);
}
