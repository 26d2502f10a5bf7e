import { entailmentOf } from '../../dataset/entailment.js';
import { seekRows } from '../../dataset/index-reads.js';
import type { Matching, Pattern } from '../../dataset/pattern.js';
import { applyChecks, type RowCheck, rowChecks } from '../../dataset/row-checks.js';
import { countSought } from '../../dataset/seeks.js';
import { ANY_FILTER, constantsOf, type Filter } from '../../matchers/filter.js';
import { NO_ID } from '../../storage/index.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { Home, Property, Shape } from '../protocol.js';
import { type Link, type Schema, schemaOf } from './schema.js';

/** Distinct ids, in any order. `NO_ID` may be among them. */
type Ids = readonly number[];

export function sortedIds(ids: Ids): Int32Array {
  return new Int32Array(ids.includes(NO_ID) ? ids.filter((id) => id !== NO_ID) : ids).sort();
}

function isOneGraph({ graphs }: Home): boolean {
  return constantsOf(graphs.filter)?.length === 1 && graphs.asked === undefined;
}

function patternOf(
  { graphs }: Home,
  subject = ANY_FILTER,
  predicate = ANY_FILTER,
  object = ANY_FILTER,
): Pattern {
  const { filter, asked } = graphs;
  return { filters: [subject, predicate, object, filter], asked: asked === undefined ? [] : [asked] };
}

/** One revision of a collection's graphs, read as one graph. */
export class Graphs {
  readonly shape: Shape;
  readonly type: Link;
  readonly first: Link;
  readonly rest: Link;
  /** The id of the graph, if there is just one. */
  private readonly only: number | undefined;
  private readonly checks: readonly RowCheck[] = [];

  private constructor(
    readonly matching: Matching,
    readonly home: Home,
    readonly schema: Schema,
    private readonly ids: ReadonlyMap<EncodedTerm, number>,
  ) {
    ({ shape: this.shape, type: this.type, first: this.first, rest: this.rest } = schema);
    const names = constantsOf(home.graphs.filter)?.map((name) => this.idOf(name));
    if (isOneGraph(home)) {
      this.only = names![0];
    } else {
      const constants = [undefined, undefined, undefined, names && sortedIds(names)];
      this.checks = rowChecks(matching, { pattern: this.pattern(), constants, sought: [] });
    }
  }

  static async open(matching: Matching, home: Home): Promise<Graphs> {
    const schema = schemaOf(home.layout);
    const ids = await schema.idsIn(matching.tables, constantsOf(home.graphs.filter) ?? []);
    const union = isOneGraph(home) ? undefined : entailmentOf(matching.tables)?.union(patternOf(home));
    return new Graphs(union ? { ...matching, tables: union } : matching, home, schema, ids);
  }

  /** For the layout's class and predicates, and the graphs' names. `NO_ID` if the store lacks the term. */
  idOf(term: EncodedTerm): number {
    return this.ids.get(term) ?? NO_ID;
  }

  linkOf(property: Property): Link {
    return this.schema.linkOf(property);
  }

  /** A pattern for quads of these graphs. */
  pattern(subject?: Filter, predicate?: Filter, object?: Filter): Pattern {
    return patternOf(this.home, subject, predicate, object);
  }

  /** The rows by subject and predicate. A triple of several graphs comes once for each. */
  async from(subjects: Ids, links: readonly Link[]): Promise<Int32Array> {
    const lists = [sortedIds(subjects), this.predicatesOf(links)];
    return applyChecks(this.checks, await seekRows(this.matching, 'SPOG', lists, this.only));
  }

  /** The same by predicate and object, and perhaps for some subjects only. */
  async to(links: readonly Link[], objects: Ids, subjects?: Ids): Promise<Int32Array> {
    const lists = [subjects && sortedIds(subjects), this.predicatesOf(links), sortedIds(objects)];
    return applyChecks(this.checks, await seekRows(this.matching, 'POSG', lists, this.only));
  }

  /** At least as many as `to` gives, from the indexes' counts. */
  countTo(link: Link, objects: Ids): Promise<number> {
    const graph = this.only === undefined ? undefined : sortedIds([this.only]);
    const lists = [undefined, this.predicatesOf([link]), sortedIds(objects), graph];
    return countSought(this.matching.tables, graph ? 'GPOS' : 'POSG', lists);
  }

  private predicatesOf(links: readonly Link[]): Int32Array {
    return sortedIds(links.map(({ predicate }) => this.idOf(predicate)));
  }
}
