import { seekRows } from '../../dataset/index-reads.js';
import type { Matching, Pattern } from '../../dataset/pattern.js';
import { applyChecks, type RowCheck, rowChecks } from '../../dataset/row-checks.js';
import { ANY_FILTER, constantsOf, type Filter } from '../../matchers/filter.js';
import { lookUp, NO_ID } from '../../storage/index.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { Home, Property } from '../protocol.js';
import { propertiesUnder, RDF_FIRST, RDF_NIL, RDF_REST, RDF_TYPE } from '../shapes.js';

/** A predicate, followed forwards or backwards. A node has a slot for each. */
export interface Link {
  readonly slot: number;
  readonly predicate: EncodedTerm;
  /** The predicate's, or `NO_ID`. */
  readonly id: number;
  readonly isInverse: boolean;
}

/** Distinct ids, in any order. `NO_ID` may be among them. */
export type Ids = Iterable<number>;

export function sortedIds(ids: Ids): Int32Array {
  const sorted = Int32Array.from(ids).sort();
  return sorted.subarray(sorted.lastIndexOf(NO_ID) + 1);
}

/** One revision of a collection's graphs, read as one graph. */
export class Graphs {
  readonly type: Link;
  readonly first: Link;
  readonly rest: Link;
  private readonly links = new Map<string, Link>();
  private readonly linksByProperty = new Map<Property, Link>();
  private readonly checks: RowCheck[];

  private constructor(
    readonly matching: Matching,
    readonly home: Home,
    private readonly ids: ReadonlyMap<EncodedTerm, number>,
    properties: readonly Property[],
  ) {
    [this.type, this.first, this.rest] = [RDF_TYPE, RDF_FIRST, RDF_REST].map((term) =>
      this.link(term, false),
    );
    for (const property of properties)
      this.linksByProperty.set(property, this.link(property.predicate, property.kind === 'inverse'));
    const names = constantsOf(home.graphs.filter);
    const constants = [
      undefined,
      undefined,
      undefined,
      names && sortedIds(names.map((name) => this.idOf(name))),
    ];
    this.checks = rowChecks(matching, { pattern: this.pattern(), constants, sought: [] });
  }

  static async open(matching: Matching, home: Home): Promise<Graphs> {
    const properties = propertiesUnder(home.shape);
    const forLists = properties.some(({ kind }) => kind === 'list') ? [RDF_FIRST, RDF_REST, RDF_NIL] : [];
    const terms = [
      RDF_TYPE,
      home.shape.type!,
      ...forLists,
      ...properties.map(({ predicate }) => predicate),
      ...(constantsOf(home.graphs.filter) ?? []),
    ];
    const ids = await lookUp(matching.tables, terms);
    return new Graphs(matching, home, new Map(terms.map((term, at) => [term, ids[at]])), properties);
  }

  /** For the layout's class and predicates, and the graphs' names. */
  idOf(term: EncodedTerm): number {
    return this.ids.get(term) ?? NO_ID;
  }

  linkOf(property: Property): Link {
    return this.linksByProperty.get(property)!;
  }

  inversePredicates(): EncodedTerm[] {
    return [...this.links.values()].filter(({ isInverse }) => isInverse).map(({ predicate }) => predicate);
  }

  /** A pattern for quads of these graphs. */
  pattern(
    subject: Filter = ANY_FILTER,
    predicate: Filter = ANY_FILTER,
    object: Filter = ANY_FILTER,
  ): Pattern {
    const { filter, asked } = this.home.graphs;
    return { filters: [subject, predicate, object, filter], asked: asked === undefined ? [] : [asked] };
  }

  /** The rows by subject and predicate. A triple of several graphs comes once for each. */
  async from(subjects: Ids, predicates: Ids): Promise<Int32Array> {
    return applyChecks(
      this.checks,
      await seekRows(this.matching, 'SPOG', [sortedIds(subjects), sortedIds(predicates)]),
    );
  }

  /** The same by predicate and object, and perhaps for some subjects only. */
  async to(predicates: Ids, objects: Ids, subjects?: Ids): Promise<Int32Array> {
    const lists = [subjects && sortedIds(subjects), sortedIds(predicates), sortedIds(objects)];
    return applyChecks(this.checks, await seekRows(this.matching, 'POSG', lists));
  }

  private link(predicate: EncodedTerm, isInverse: boolean): Link {
    const key = isInverse ? `^${predicate}` : predicate;
    if (!this.links.has(key))
      this.links.set(key, { slot: this.links.size, predicate, id: this.idOf(predicate), isInverse });
    return this.links.get(key)!;
  }
}
