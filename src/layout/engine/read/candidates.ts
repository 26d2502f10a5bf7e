/** Narrows the subjects down with the indexes alone, before any of their terms is read. */
import { countMatches, matchRows } from '../../../dataset/match.js';
import { planPattern, type ScanPlan } from '../../../dataset/plan.js';
import { countSought } from '../../../dataset/seeks.js';
import { OBJECT, SUBJECT } from '../../../dataset/select-index.js';
import { ANY_FILTER, compileFilter, constantsOf, type Filter } from '../../../matchers/filter.js';
import { IdSet, lookUp, NO_ID } from '../../../storage/index.js';
import { type EncodedTerm, valueOfTerm } from '../../../terms/encoded-term.js';
import type { Condition, Shape } from '../../protocol.js';
import type { Graphs } from '../graphs.js';
import type { Link } from '../schema.js';
import { inStoredOrder } from '../stored-order.js';

/** Up to this many values are sought for each subject. For more, the subject's own values are read. */
const SOUGHT_VALUES = 4;

/** The terms of fewer candidates fit in the cache, whatever their order. */
const MANY_CANDIDATES = 32_768;
const EARLY_CANDIDATES = 2048;

/** Every member that meets the conditions has a value of this link that the filter accepts. */
interface Hint {
  readonly link: Link;
  readonly filter: Filter;
  /** The ids of the filter's constants, if it has a list of them. */
  readonly ids?: Set<number>;
}

interface Start {
  readonly hint: Hint;
  readonly count: number;
}

/** The members of a collection that may meet some conditions. */
export class Candidates {
  private start: Promise<Start> | undefined;

  private constructor(
    private readonly graphs: Graphs,
    private readonly identifier: Filter,
    readonly hints: readonly Hint[],
    /** Whether every candidate does meet the conditions. */
    readonly areExact: boolean,
  ) {}

  static async of(graphs: Graphs, conditions: readonly Condition[]): Promise<Candidates> {
    const { shape } = graphs;
    const { lenient } = graphs.home;
    const hints: Hint[] = [];
    let areExact = true;
    for (const condition of conditions) {
      const filter = filterOf(shape, condition);
      const constants = filter && constantsOf(filter);
      const link = 'property' in condition ? graphs.linkOf(shape.properties[condition.property]) : undefined;
      const ids =
        constants && new Set((await lookUp(graphs.matching.tables, constants)).filter((id) => id !== NO_ID));
      if (filter) hints.push({ link: link!, filter, ids });
      areExact &&=
        !lenient &&
        ids !== undefined &&
        link !== graphs.type &&
        condition.op === 'has' &&
        condition.test.asked === undefined;
    }
    hints.push({ link: graphs.type, filter: only(shape.type!), ids: new Set([graphs.idOf(shape.type!)]) });
    const identifier = conditions.find((condition) => condition.op === 'is')?.test.filter ?? ANY_FILTER;
    return new Candidates(graphs, identifier, hints, areExact);
  }

  /** At most this many. */
  async estimate(): Promise<number> {
    return (await (this.start ??= this.chooseStart())).count;
  }

  /** How many members the collection has, whatever the conditions. */
  countMembers(limit?: number): Promise<number> {
    const { graphs } = this;
    const pattern = graphs.pattern(ANY_FILTER, only(graphs.type.predicate), only(graphs.shape.type!));
    return countMatches(graphs.matching, { ...pattern, asTriples: true }, limit);
  }

  /** Each once, in batches that grow from `size` to `maxSize`. */
  async *batches(size: number, maxSize: number): AsyncGenerator<number[]> {
    const { hint } = await (this.start ??= this.chooseStart());
    const seen = new IdSet();
    let ids: number[] = [];
    for await (const rows of matchRows(this.graphs.matching, await this.planFor(hint))) {
      for (let at = hint.link.isInverse ? OBJECT : SUBJECT; at < rows.length; at += 4) {
        if (!seen.add(rows[at]) || ids.push(rows[at]) < Math.min(size, maxSize)) continue;
        yield await this.narrow(ids, false, hint);
        ids = [];
        size *= 2;
      }
    }
    if (ids.length > 0) yield await this.narrow(ids, false, hint);
  }

  /** The same, for a caller that reads their terms. */
  async *batchesToRead(size: number, maxSize: number): AsyncGenerator<number[]> {
    const isLarge = (await this.estimate()) > MANY_CANDIDATES;
    const held: number[] = [];
    let count = 0;
    for await (const ids of this.batches(size, maxSize)) {
      // The first come at once, since the caller may want no more.
      if (isLarge && (count += ids.length) > EARLY_CANDIDATES) held.push(...ids);
      else yield ids;
    }
    const rest = await inStoredOrder(this.graphs, held);
    for (let from = 0; from < rest.length; from += maxSize) yield rest.slice(from, from + maxSize);
  }

  /** Those of some distinct subjects that are candidates, in the same order. `areRead` says that those will be read next. */
  async narrow(subjects: number[], areRead: boolean, known?: Hint): Promise<number[]> {
    const { graphs } = this;
    for (const hint of this.hints) {
      const { link, ids } = hint;
      if (hint === known || !ids || subjects.length === 0) continue;
      const [own, other] = link.isInverse ? [OBJECT, SUBJECT] : [SUBJECT, OBJECT];
      // The class comes last, and lies in the pages that reading the subjects needs anyway.
      const isBySubject = ids.size > SOUGHT_VALUES || (areRead && hint === this.hints.at(-1));
      const rows = await (link.isInverse
        ? graphs.to([link], subjects)
        : isBySubject
          ? graphs.from(subjects, [link])
          : graphs.to([link], [...ids], subjects));
      const found = new Set<number>();
      for (let at = 0; at < rows.length; at += 4) if (ids.has(rows[at + other])) found.add(rows[at + own]);
      if (found.size < subjects.length) subjects = subjects.filter((id) => found.has(id));
    }
    return subjects;
  }

  private async chooseStart(): Promise<Start> {
    const counts = await Promise.all(this.hints.map((hint) => this.countFor(hint)));
    const count = Math.min(...counts);
    return { hint: this.hints[counts.indexOf(count)], count };
  }

  private async countFor(hint: Hint): Promise<number> {
    const { graphs } = this;
    const { link, ids } = hint;
    if (ids && !link.isInverse && this.identifier === ANY_FILTER) return graphs.countTo(link, [...ids]);
    const plan = await this.planFor(hint);
    return plan.ordered?.count ?? countSought(graphs.matching.tables, plan.index, plan.sought);
  }

  private planFor({ link, filter }: Hint): Promise<ScanPlan> {
    const { graphs, identifier } = this;
    const [subject, object] = link.isInverse ? [filter, identifier] : [identifier, filter];
    return planPattern(graphs.matching.tables, graphs.pattern(subject, only(link.predicate), object));
  }
}

function only(term: EncodedTerm): Filter {
  return { op: 'terms', terms: [term] };
}

/** What one of the stored values of the condition's field has to match, if anything. */
function filterOf({ properties }: Shape, condition: Condition): Filter | undefined {
  if (condition.op === 'is' || condition.op === 'lacks') return undefined;
  const { kind, content, fallback } = properties[condition.property];
  if (kind === 'list') return undefined;
  if (condition.op === 'embeds')
    return condition.inner.find((inner) => inner.op === 'is')?.test.filter ?? ANY_FILTER;
  const { filter } = condition.test;
  if (fallback && compileFilter(filter)(fallback)) return undefined;
  if (content !== 'text' || filter.op === 'prefix') return filter;
  // The text may have any tag.
  const parts = constantsOf(filter)?.map((term): Filter => ({ op: 'prefix', prefix: valueOfTerm(term) }));
  return parts ? { op: 'or', parts } : ANY_FILTER;
}
