/**
 * Finds members in order. For a number or a date it walks the stored order of the field's values, for as long as that
 * is quicker than a look at every candidate. Whatever the walk leaves is sorted.
 */
import { countRanges } from '../../../dataset/index-reads.js';
import {
  findOrderedTerms,
  idsOfOrderedTerms,
  isInOrder,
  termRangesOf,
  valuesBetween,
} from '../../../dataset/ordered-terms.js';
import { ValueWalk } from '../../../dataset/value-walk.js';
import { IdSet, leadingRanges, NO_ID, type ValueRange } from '../../../storage/index.js';
import { MAX_DATE_MS } from '../../../terms/instant.js';
import type { Property } from '../../protocol.js';
import { READINGS } from '../../values.js';
import { BATCH_OBJECTS, type Finder, type Member } from './members.js';
import type { Sortable } from './order.js';

/** About how many subjects the walk can pass over for the cost of examining one candidate. */
const STEPS_PER_CANDIDATE = 4;
const MAX_STEPS_AT_A_TIME = 4096;

/** The first `wanted` members behind `after`, and perhaps a few more. `withObjects` says that they are about to be read. */
export function inOrder(
  finder: Finder,
  after: Sortable | undefined,
  wanted: number,
  withObjects: boolean,
): AsyncGenerator<Member[]> {
  return new OrderedRead(finder, after, wanted, withObjects).run();
}

class OrderedRead {
  /** The subjects that need no further look. */
  private readonly done = new IdSet();

  constructor(
    private readonly finder: Finder,
    private readonly after: Sortable | undefined,
    private wanted: number,
    private readonly withObjects: boolean,
  ) {}

  async *run(): AsyncGenerator<Member[]> {
    const { candidates, graphs, order } = this.finder;
    const [property] = order.properties;
    const isStoredInOrder =
      property &&
      ['number', 'integer', 'date'].includes(property.content) &&
      graphs.idOf(property.predicate) !== NO_ID &&
      isInOrder(graphs.matching.tables, [graphs.idOf(property.predicate)]);
    const hasPassedAll = isStoredInOrder && (yield* this.walk(property));
    if (this.wanted <= 0) return;
    if (hasPassedAll && !property.fallback) {
      const { lenient } = graphs.home;
      if (lenient && property.kind === 'required' && property.content !== 'number') return;
      // The order cannot tell which numbers are integers. With `lenient`, the others count as no value.
      if (this.after && !(lenient && property.content === 'integer')) await this.skipValued(property);
    }
    yield await this.best(candidates.batchesToRead(BATCH_OBJECTS, BATCH_OBJECTS), false, () => true);
  }

  /** Returns whether it came to the end. */
  private async *walk(property: Property): AsyncGenerator<Member[], boolean> {
    if (this.after && this.after.keys[0] === undefined) return true;
    const { candidates, graphs, query } = this.finder;
    const { tables } = graphs.matching;
    const predicate = graphs.idOf(property.predicate);
    const [[quads], members, ordered] = await Promise.all([
      countRanges(tables, 'POSG', leadingRanges([predicate])),
      candidates.estimate(),
      findOrderedTerms(tables, { keys: [], values: allValuesOf(property) }, [predicate]),
    ]);
    let affordable = STEPS_PER_CANDIDATE * members;
    let stepsPerMember = Math.max(1, quads / members);
    if (members === 0 || Math.min(this.wanted, members) * stepsPerMember > affordable) return false;

    // Members without a value tie with those that have the default, so the walk ends before that.
    const end = property.fallback && Number(READINGS[property.content].read(property.fallback));
    const { isDescending } = query.order[0];
    const walk = new ValueWalk(tables, predicate, this.rangesOf(property, end), isDescending);
    while (this.wanted > 0) {
      const steps = Math.min(MAX_STEPS_AT_A_TIME, (this.wanted + (this.after ? 1 : 0)) * stepsPerMember);
      const objects = await walk.take(Math.ceil((steps * ordered!.count) / quads));
      if (objects.length === 0) return true;
      const rows = await graphs.to([graphs.linkOf(property)], [...objects]);
      affordable -= Math.max(objects.length, rows.length / 4);
      const subjects = await candidates.narrow(
        subjectsOf(rows),
        stepsPerMember < 2 || candidates.hints.length > 1,
      );
      // A member with several values comes up for each, and belongs where the one is that it reads as.
      const taken = new Set(objects);
      const belongs = ({ valueId, keys }: Member): boolean => taken.has(valueId!) && keys[0] !== end;
      const areFew = subjects.length <= 1.5 * Math.min(this.wanted, BATCH_OBJECTS) + 8;
      const found = await this.best([subjects], this.withObjects && areFew, belongs);
      yield found;
      if (affordable < 0) return false;
      stepsPerMember = found.length > 0 ? (2 * steps) / found.length : 4 * stepsPerMember;
    }
    return false;
  }

  /** The values from the cursor to the default, as far as a condition on the field allows them. */
  private rangesOf(property: Property, end: number | undefined): ValueRange[] {
    const { candidates, graphs, query } = this.finder;
    const ends = [this.after?.keys[0] as number | undefined, Number.isNaN(end) ? undefined : end];
    const [low = -Infinity, high = Infinity] = query.order[0].isDescending ? ends.reverse() : ends;
    const hint = candidates.hints.find(({ link }) => link === graphs.linkOf(property));
    const allowed = hint && termRangesOf(hint.filter);
    const bounds = allowed?.keys.length === 0 ? allowed.values : [{ min: -Infinity, max: Infinity }];
    const least = bounds.reduce((least, { min }) => Math.min(least, min), Infinity);
    const most = bounds.reduce((most, { max }) => Math.max(most, max), -Infinity);
    return allValuesOf(property).map(({ scale, min, max }) => ({
      scale,
      min: Math.max(min, low, least),
      max: Math.min(max, high, most),
    }));
  }

  /** The subjects that have a value came before the cursor, or the walk has met them. */
  private async skipValued(property: Property): Promise<void> {
    const { graphs } = this.finder;
    const { tables } = graphs.matching;
    const predicate = graphs.idOf(property.predicate);
    const values = await findOrderedTerms(tables, { keys: [], values: allValuesOf(property) }, [predicate]);
    for await (const objects of idsOfOrderedTerms(tables, values!)) {
      const rows = await graphs.to([graphs.linkOf(property)], [...objects]);
      this.done.addAll(subjectsOf(rows));
    }
  }

  /** The first of those candidates that `belongs` accepts, sorted. It holds few more than are wanted. */
  private async best(
    batches: AsyncIterable<number[]> | number[][],
    withObjects: boolean,
    belongs: (member: Member) => boolean,
  ): Promise<Member[]> {
    const { finder, after, done, wanted } = this;
    const { compare } = finder.order;
    let best: Member[] = [];
    let bar: Member | undefined;
    for await (const batch of batches) {
      const ids = batch.filter((id) => !done.has(id));
      for (let from = 0; from < ids.length; from += BATCH_OBJECTS) {
        for (const member of await finder.examine(ids.slice(from, from + BATCH_OBJECTS), withObjects)) {
          if (!belongs(member)) continue;
          done.add(member.id);
          if ((!after || compare(member, after) > 0) && (!bar || compare(member, bar) < 0)) best.push(member);
        }
        if (best.length > 2 * wanted) bar = (best = best.sort(compare).slice(0, wanted)).at(-1);
      }
    }
    this.wanted -= best.length;
    return best.sort(compare);
  }
}

function subjectsOf(rows: Int32Array): number[] {
  const subjects = new Set<number>();
  for (let at = 0; at < rows.length; at += 4) subjects.add(rows[at]);
  return [...subjects];
}

function allValuesOf({ content }: Property): ValueRange[] {
  return content === 'date'
    ? valuesBetween(['dateTime', 'date'], -MAX_DATE_MS, MAX_DATE_MS)
    : valuesBetween(['number'], -Infinity, Infinity);
}
