/** The objects of one layout in one graph. */
import type * as RDF from '@rdfjs/types';
import type { Results } from '../../client/results.js';
import { describe } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { BOOLEAN, checkOptions } from '../../errors/options.js';
import { type Matcher, toMatcher } from '../../matchers/matcher.js';
import { Graph, type ReadonlyGraph } from '../../store/graph.js';
import { internalsOf } from '../../store/internals.js';
import type { Snapshot } from '../../store/snapshot.js';
import type { Store } from '../../store/store.js';
import type { Transaction } from '../../store/transaction.js';
import { Writer } from '../../store/writer.js';
import { Opaque, type Public } from '../../tasks/opaque.js';
import { POSITIONS } from '../../terms/batch.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import { defaultGraph } from '../../terms/objects/factory.js';
import { writeShape } from '../shapes.js';
import { toConditions } from './criteria.js';
import { checkLayout, type Layout } from './definition.js';
import type { Changes, Criteria, Infer, InferInput } from './inference.js';
import { type LanguageOptions, LANGUAGES, languagesOf } from './languages.js';
import { type MemberHit, MemberResults, type Members, type MemberSearchOptions } from './members.js';
import { type Mismatch, mismatchesOf } from './mismatches.js';
import { getAll, layouts, type Target } from './reads.js';
import { validate, validateChanges } from './validate.js';
import { nodeOf } from './write-values.js';
import { deleteObjects, putObjects } from './writes.js';

/** An identifier, or the term that it stands for. */
type Id = string | RDF.Quad_Subject;

/** The options of `collection`. */
export interface CollectionOptions extends LanguageOptions {
  /**
   * No read fails for data that does not fit. Of several values one is taken, a value that does not fit is left out, and
   * a member without a required value is skipped. `mismatches()` lists them all.
   */
  lenient?: boolean;
}

/** The reads of a collection. Its members are the subjects that have the layout's class. */
export interface ReadonlyCollection<L extends Layout> {
  /**
   * The member with this identifier, or undefined if there is none.
   *
   * @example
   * console.log((await notes.get('urn:note:1'))?.title); // Buy milk
   */
  get(id: Id): Promise<Infer<L> | undefined>;
  /** The members in the order of `ids`, with undefined for each that is none. */
  getAll(ids: Iterable<Id>): Promise<(Infer<L> | undefined)[]>;
  /** All members, in no particular order until `orderBy` gives one. */
  all(): Members<L>;
  /**
   * The members that meet all the criteria. An array meets one if any of its values does.
   *
   * @example
   * const march = range({ gte: new Date('2026-03-01'), lt: new Date('2026-04-01') });
   * console.log(await notes.where({ tags: 'home', edited: march }).count()); // 1
   */
  where(criteria: Criteria<L>): Members<L>;
  /**
   * The members that have all the words of `text`, in any of their fields, best first. It needs `createTextIndex`.
   *
   * @example
   * await store.createTextIndex();
   * console.log((await notes.search('ren', { prefix: true }).first())?.object.title); // Pay rent
   */
  search(text: string, options?: MemberSearchOptions): Results<MemberHit<Infer<L>>>;
  /** All stored data that does not fit the layout. `put` or `update` repairs it. */
  mismatches(): Results<Mismatch>;
}

/** A collection that can be written to. Each write is one commit, and one that fails changes nothing. */
export interface Collection<L extends Layout> extends ReadonlyCollection<L> {
  /**
   * Stores the whole object, so a field that is left out loses its values. Resolves to whether anything changed.
   *
   * @example
   * console.log(await notes.put({ id: 'urn:note:3', title: 'Call the bank' })); // true
   */
  put(object: InferInput<L>): Promise<boolean>;
  /** Puts the objects in turn, in one commit. They need not fit in memory. Resolves to the number that changed. */
  putAll(objects: Iterable<InferInput<L>> | AsyncIterable<InferInput<L>>): Promise<number>;
  /**
   * Writes only the named fields. `null` clears one, `undefined` is passed over, and the identifier cannot change.
   * Resolves to whether `id` is a member, and writes nothing if it is not.
   *
   * @example
   * await notes.update('urn:note:1', { title: 'Buy oat milk', tags: null });
   * console.log((await notes.get('urn:note:1'))?.tags.length); // 0
   */
  update(id: Id, changes: Changes<L>): Promise<boolean>;
  /**
   * Removes a member's class, the values of its fields, and the objects that only it embeds. Links to it stay.
   * Resolves to whether it was a member.
   *
   * @example
   * console.log(await notes.delete('urn:note:2')); // true
   */
  delete(id: Id): Promise<boolean>;
  /** Deletes the members in one commit, and resolves to the number that were members. */
  deleteAll(ids: Iterable<Id> | AsyncIterable<Id>): Promise<number>;
}

/**
 * The objects of a layout in one graph. The layout needs a `type` and a `self()`. A store, a transaction or a snapshot
 * stands for its default graph. A collection of a snapshot, a union of graphs or `inferred()` is read-only.
 *
 * @example
 * const drafts = collection(store.graph(ex.drafts), Note, { lenient: true });
 * console.log(await drafts.all().count()); // 0
 */
export function collection<L extends Layout>(
  target: Public<Store | Transaction | Graph>,
  layout: L,
  options?: CollectionOptions,
): Collection<L>;
export function collection<L extends Layout>(
  target: Public<Snapshot | ReadonlyGraph>,
  layout: L,
  options?: CollectionOptions,
): ReadonlyCollection<L>;
export function collection(owner: object, layout: Layout, options: CollectionOptions = {}): object {
  const target = targetOf(owner, layout, options);
  const { caller, home, shape } = target;

  function where(criteria: unknown): MemberResults {
    const asked: Matcher[] = [];
    const conditions = toConditions(shape, criteria, asked);
    return new MemberResults({ ...target, asked }, { conditions, order: [], offset: 0 });
  }

  const write = <T>(work: () => Promise<T>): Promise<T> =>
    caller.write(async () => {
      if (owner instanceof Writer || owner instanceof Graph) return work();
      throw invalid(
        'A collection of a snapshot, of a union of graphs or of inferred() cannot be written to.',
      );
    });
  const putAll = (objects: Iterable<unknown>) =>
    putObjects(target, objects, (object) => validate(shape, object));
  const deleteAll = (ids: Iterable<unknown>) => deleteObjects(target, ids, encodeId);

  const methods = Object.assign(new Opaque(), {
    get: async (id: unknown) => (await getAll(target, [encodeId(id)]))[0],
    getAll: async (ids: unknown) => getAll(target, Array.from(checkIterable(ids), encodeId)),
    all: () => where({}),
    where,
    search: (text: unknown, options?: MemberSearchOptions) => where({}).search(text, options),
    mismatches: () => mismatchesOf(target),
    put: (object: unknown) => write(async () => (await putAll([object])) > 0),
    putAll: (objects: Iterable<unknown>) => write(() => putAll(objects)),
    update: (id: unknown, changes: unknown) =>
      write(() =>
        caller.call(layouts.write('update'), {
          home,
          changes: validateChanges(shape, encodeId(id), changes),
          isSmall: true,
        }),
      ),
    delete: (id: unknown) => write(async () => (await deleteAll([id])) > 0),
    deleteAll: (ids: Iterable<unknown>) => write(() => deleteAll(ids)),
  });
  targets.set(methods, target);
  return methods;
}

const targets = new WeakMap<object, Target>();

/** Undefined for anything but a collection. */
export function targetOfCollection(value: unknown): Target | undefined {
  return targets.get(value as object);
}

function targetOf(owner: unknown, layout: Layout, options: CollectionOptions): Target {
  const internals = internalsOf(owner);
  if (!internals)
    throw invalid(`collection takes a store, a graph, a transaction or a snapshot, not ${describe(owner)}.`);
  checkLayout('collection', layout);
  checkOptions('collection', options, { lenient: BOOLEAN, languages: LANGUAGES });
  const { shape } = layout;
  if (!shape.type || shape.idName === undefined)
    throw invalid(
      'The layout of a collection needs a type, to find its members, and a self() field, to name them.',
    );
  const graphs = toMatcher(internals.graphs ?? defaultGraph(), 'graph');
  const home = {
    layout: writeShape(shape),
    graphs: { filter: graphs.filter, asked: graphs.isExact ? undefined : POSITIONS.indexOf('graph') },
    lenient: options.lenient ?? false,
    languages: languagesOf(options),
  };
  return { caller: internals.caller, shape, home, graphs, asked: [] };
}

function encodeId(id: unknown): EncodedTerm {
  return encodeTerm(typeof id === 'string' ? nodeOf(id) : id, 'subject');
}

function checkIterable(ids: unknown): Iterable<unknown> {
  if (typeof ids === 'object' && ids !== null && Symbol.iterator in ids) return ids as Iterable<unknown>;
  throw invalid(`getAll takes an array of identifiers, not ${describe(ids)}.`);
}

function invalid(message: string): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', message);
}
