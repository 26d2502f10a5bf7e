/** What `all` and `where` give: results that can be ordered, paged and searched. */
import { narrowLimit, Results } from '../../client/results.js';
import { describe, excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { BOOLEAN, checkOptions, type OptionRule } from '../../errors/options.js';
import { isSingle, type OrderKey, type Query } from '../protocol.js';
import type { Layout } from './definition.js';
import type { Infer, OrderField } from './inference.js';
import { sourceOf, type Target } from './reads.js';
import { fieldOf, isRecord, namesOf } from './validate.js';
import { encodeValue } from './write-values.js';

interface OrderOptions {
  /** The language whose rules order text, as `Intl.Collator` takes it. By default the browser's. */
  locale?: string;
}

export interface MemberSearchOptions {
  /** Lets the last word be the start of a longer one. */
  prefix?: boolean;
}

/** A member that has all the words. The higher its score, the better it fits. */
export interface MemberHit<T> {
  /** The member. */
  readonly object: T;
  /** The sum, over the words, of the best score among its values. */
  readonly score: number;
}

/** Some members of a collection, as `all` and `where` give them. */
export interface Members<L extends Layout> extends Results<Infer<L>> {
  /**
   * The same members, ordered by a field with one plain value. A second call breaks ties, and the identifier breaks
   * the last. Members without a value come last. Text is compared by `Intl.Collator`, in the browser's language or in
   * `locale`.
   *
   * @example
   * console.log((await notes.all().orderBy('edited', 'desc').first())?.title); // Pay rent
   */
  orderBy(field: OrderField<L>, direction?: 'asc' | 'desc', options?: OrderOptions): OrderedMembers<L>;
  /** Those of the members that have all the words of `text`, in any of their fields, best first. It needs `createTextIndex`. */
  search(text: string, options?: MemberSearchOptions): Results<MemberHit<Infer<L>>>;
  /** Stops after `count` items. It applies last, wherever it stands in a chain. */
  limit(count: number): Members<L>;
}

/** Some members of a collection, in order. */
export interface OrderedMembers<L extends Layout> extends Members<L> {
  /**
   * Continues behind this object's identifier and values, even if it has since changed or gone.
   *
   * @example
   * const byTitle = notes.all().orderBy('title');
   * const [last] = await byTitle.limit(1).toArray();
   * console.log((await byTitle.after(last).first())?.title); // Pay rent
   */
  after(object: Partial<Infer<L>>): OrderedMembers<L>;
  /** Skips `count` members. The more it skips, the longer it takes, so prefer `after`. */
  offset(count: number): OrderedMembers<L>;
  limit(count: number): OrderedMembers<L>;
}

const LOCALE: OptionRule = {
  expected: 'a language tag such as "de"',
  accepts(value) {
    try {
      return typeof value === 'string' && Intl.getCanonicalLocales(value).length > 0;
    } catch {
      return false;
    }
  },
};

function invalid(message: string): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', message);
}

/** Both of the interfaces above, without the types that follow from a layout. */
export class MemberResults extends Results<object> {
  readonly #target: Target;
  readonly #query: Query;
  readonly #limit: number | undefined;

  constructor(target: Target, query: Query, limit?: number) {
    super(
      sourceOf(target, query, (objects) => objects as object[]),
      limit,
    );
    this.#target = target;
    this.#query = query;
    this.#limit = limit;
  }

  override limit(count: number): MemberResults {
    return new MemberResults(this.#target, this.#query, narrowLimit(this.#limit, count));
  }

  orderBy(field: unknown, direction: unknown = 'asc', options: OrderOptions = {}): MemberResults {
    const { shape } = this.#target;
    const { order, after, offset } = this.#query;
    if (after || offset > 0) throw invalid('orderBy must come before after and offset.');
    if (typeof field !== 'string' || !namesOf(shape).includes(field))
      throw invalid(
        `orderBy takes a field of the layout, which has ${namesOf(shape).join(', ')}, not ${describe(field)}.`,
      );
    if (direction !== 'asc' && direction !== 'desc')
      throw invalid(`orderBy takes "asc" or "desc", not ${describe(direction)}.`);
    checkOptions('orderBy', options, { locale: LOCALE });
    const property =
      field === shape.idName ? undefined : shape.properties.findIndex(({ name }) => name === field);
    if (
      property !== undefined &&
      (shape.properties[property].embedded || !isSingle(shape.properties[property]))
    )
      throw invalid(
        `orderBy takes a field with one plain value, and ${excerpt(field)} holds an array or an object.`,
      );
    return this.#with({
      order: [...order, { property, isDescending: direction === 'desc', locale: options.locale }],
    });
  }

  after(object: unknown): MemberResults {
    const { shape } = this.#target;
    const { order, offset } = this.#ordered('after');
    if (offset > 0) throw invalid('after must come before offset.');
    if (!isRecord(object)) throw invalid(`after takes an object of the collection, not ${describe(object)}.`);
    const refuse = (name: string) => (problem: string) =>
      invalid(`The field ${excerpt(name)} in after ${problem}.`);
    const id = encodeValue('identifier', fieldOf(object, shape.idName!), refuse(shape.idName!));
    const valueOf = ({ property }: OrderKey) => {
      if (property === undefined) return id;
      const { name, kind, content, fallback } = shape.properties[property];
      const value = fieldOf(object, name);
      return value === undefined && kind === 'optional'
        ? fallback
        : encodeValue(content, value, refuse(name));
    };
    return this.#with({ after: { id, values: order.map(valueOf) } });
  }

  offset(count: number): MemberResults {
    const { offset } = this.#ordered('offset');
    if (Number.isSafeInteger(count) && count >= 0) return this.#with({ offset: offset + count });
    throw invalid(`An offset must be a whole number from 0 up, not ${describe(count)}.`);
  }

  search(text: unknown, options: MemberSearchOptions = {}): Results<MemberHit<object>> {
    if (this.#query.order.length > 0)
      throw invalid('A search gives the best first, so it cannot follow orderBy.');
    if (typeof text !== 'string') throw invalid(`search takes a string, not ${describe(text)}.`);
    checkOptions('search', options, { prefix: BOOLEAN });
    const query = { ...this.#query, search: { text, prefix: options.prefix ?? false } };
    const source = sourceOf(this.#target, query, (objects, scores) =>
      objects.map((object, at) => ({ object, score: scores[at] })),
    );
    return new Results(source, this.#limit);
  }

  #ordered(method: string): Query {
    if (this.#query.order.length > 0) return this.#query;
    throw invalid(`${method} needs an order. Call orderBy first.`);
  }

  #with(changes: Partial<Query>): MemberResults {
    return new MemberResults(this.#target, { ...this.#query, ...changes }, this.#limit);
  }
}
