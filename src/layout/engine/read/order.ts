/** The order of `orderBy`. */
import { compareCodePoints } from '../../../terms/code-points.js';
import type { OrderKey, Property, Query, Shape } from '../../protocol.js';
import { identifierOf, isText, type LangString, READINGS } from '../../values.js';

/** Undefined for no value. */
type SortKey = number | string | undefined;

export interface Sortable {
  readonly identifier: string;
  readonly keys: readonly SortKey[];
}

type Compare = (a: never, b: never) => number;

/** Making one takes longer than a small read does. */
const collators = new Map<string | undefined, Intl.Collator>();

function collatorOf(locale: string | undefined): Intl.Collator {
  if (!collators.has(locale)) collators.set(locale, new Intl.Collator(locale));
  return collators.get(locale)!;
}

const compareNumbers = (a: number, b: number): number => (a < b ? -1 : a > b ? 1 : 0);

export class Order {
  /** For each key its field, or undefined for the identifier. */
  readonly properties: readonly (Property | undefined)[];
  private readonly compares: readonly Compare[];

  constructor(
    shape: Shape,
    private readonly keys: readonly OrderKey[],
  ) {
    this.properties = keys.map(({ property }) =>
      property === undefined ? undefined : shape.properties[property],
    );
    this.compares = keys.map(({ locale }, at) => {
      const content = this.properties[at]?.content ?? 'identifier';
      if (isText(content)) return collatorOf(locale).compare;
      return content === 'identifier' || content === 'iri' ? compareCodePoints : compareNumbers;
    });
  }

  /** `values` has what each key's field reads as. NaN has no place among numbers, and counts as no value. */
  keysOf(identifier: string, values: readonly unknown[]): SortKey[] {
    return values.map((value, at) => {
      const content = this.properties[at]?.content;
      if (!content) return identifier;
      if (value === undefined || typeof value === 'string') return value;
      if (content === 'langString') return (value as LangString).value;
      return Number.isNaN(value) ? undefined : Number(value);
    });
  }

  placeOf({ id, values }: NonNullable<Query['after']>): Sortable {
    const identifier = identifierOf(id);
    const read = values.map(
      (term, at) => term && READINGS[this.properties[at]?.content ?? 'identifier'].read(term),
    );
    return { identifier, keys: this.keysOf(identifier, read) };
  }

  readonly compare = (a: Sortable, b: Sortable): number => {
    for (let at = 0; at < this.keys.length; at++) {
      const x = a.keys[at];
      const y = b.keys[at];
      if (x === y) continue;
      if (x === undefined || y === undefined) return x === undefined ? 1 : -1;
      const order = this.compares[at](x as never, y as never);
      if (order !== 0) return this.keys[at].isDescending ? -order : order;
    }
    return compareCodePoints(a.identifier, b.identifier);
  };
}
