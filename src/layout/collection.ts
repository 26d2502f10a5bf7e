/** The objects of one layout in one graph. */
import type * as RDF from '@rdfjs/types';
import { Graph, type ReadonlyGraph } from '../store/graph.js';
import { internalsOf } from '../store/internals.js';
import type { Results } from '../client/results.js';
import type { Snapshot } from '../store/snapshot.js';
import type { Store } from '../store/store.js';
import { runTransaction, type Transaction } from '../store/transaction.js';
import { Writer } from '../store/writer.js';
import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { encodeTerm } from '../terms/objects/encode.js';
import { defaultGraph } from '../terms/objects/factory.js';
import { toConditions } from './conditions.js';
import { checkLayout, type Layout } from './definition.js';
import { idOf, nodeOf } from './identifier.js';
import type { Criteria, Infer, InferInput } from './inference.js';
import { type Home, readMany, readOne } from './read.js';
import { validate } from './validate.js';
import { deleteObject, putObject } from './write.js';

/** The reads of a collection. Its members are the subjects that have the layout's class. */
export interface ReadonlyCollection<L extends Layout> {
  /** The member with this identifier, or undefined if there is none. */
  get(id: string | RDF.Quad_Subject): Promise<Infer<L> | undefined>;
  /** All members, in no particular order. */
  all(): Results<Infer<L>>;
  /** The members that meet all the criteria. A `multiple` field meets one if any of its values does. */
  where(criteria: Criteria<L>): Results<Infer<L>>;
}

/** A collection that can be written to. A write that fails changes nothing. */
export interface Collection<L extends Layout> extends ReadonlyCollection<L> {
  /** Makes the layout's predicates say what the object says. Resolves to whether anything changed. */
  put(object: InferInput<L>): Promise<boolean>;
  /** Removes a member's class, its fields and the blank nodes that only it embeds. Resolves to whether it was one. */
  delete(id: string | RDF.Quad_Subject): Promise<boolean>;
}

/** The objects of a layout in a graph. A store, a transaction or a snapshot stands for its default graph. */
export function collection<L extends Layout>(target: Store | Transaction | Graph, layout: L): Collection<L>;
export function collection<L extends Layout>(
  target: Snapshot | ReadonlyGraph,
  layout: L,
): ReadonlyCollection<L>;
export function collection(target: object, layout: Layout): object {
  const home = homeOf(target, layout);
  const { caller, graphs } = home;

  /** `prepare` checks the arguments. In a transaction, the inner one is a step that is undone alone if it fails. */
  const write = (
    prepare: (name: RDF.Quad_Graph) => (tx: Transaction) => Promise<boolean>,
  ): Promise<boolean> =>
    caller.write(async () => {
      if (target instanceof Writer || target instanceof Graph)
        return runTransaction(caller, prepare(graphs as RDF.Quad_Graph));
      throw invalid('A collection of a snapshot or of a union of graphs cannot be written to.');
    });

  return {
    get: async (id: unknown) => readOne(home, checkId(id)),
    all: () => readMany(home, []),
    where: (criteria: unknown) => readMany(home, toConditions(layout, criteria)),
    put: (object: unknown) =>
      write((name) => {
        const checked = validate(layout, object);
        return (tx) => putObject(tx, name, checked);
      }),
    delete: (id: unknown) =>
      write((name) => {
        const checked = checkId(id);
        return (tx) => deleteObject(tx, name, layout, checked);
      }),
  };
}

function homeOf(target: unknown, layout: Layout): Home {
  const internals = internalsOf(target);
  if (!internals)
    throw invalid(`collection takes a store, a graph, a transaction or a snapshot, not ${describe(target)}.`);
  checkLayout('collection', layout);
  if (!layout.type || layout.idName === undefined)
    throw invalid(
      'The layout of a collection needs a type, to find its members, and a self() field, to name them.',
    );
  return { caller: internals.caller, graphs: (internals.graphs ?? defaultGraph()) as Home['graphs'], layout };
}

function checkId(id: unknown): string {
  const node = typeof id === 'string' ? nodeOf(id) : id;
  encodeTerm(node, 'subject');
  return idOf(node as RDF.Term);
}

function invalid(message: string): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', message);
}
