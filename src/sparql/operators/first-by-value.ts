/** Lets `ORDER BY … LIMIT`, `MIN` and `MAX` read only the ends of a predicate's values. */
import { countRanges, rowsInRanges } from '../../dataset/index-reads.js';
import {
  DATE_SCALES,
  findOrderedTerms,
  idsOfOrderedTerms,
  isInOrder,
  valuesBetween,
} from '../../dataset/ordered-terms.js';
import { OBJECT } from '../../dataset/select-index.js';
import { ValueWalk } from '../../dataset/value-walk.js';
import { IdSet, leadingRanges, makeId, type Ranges, Tuples } from '../../storage/index.js';
import { type EncodedTerm, IRI, LITERAL, TRIPLE } from '../../terms/encoded-term.js';
import type { Variable } from '../algebra.js';
import { termsText } from '../plan/plan-text.js';
import type { Context } from '../runtime/context.js';
import { BATCH_ROWS, columnOf, inSlices, keep, type Solutions, UNIT } from '../runtime/solutions.js';
import { type Operator, operator } from './operator.js';

/** The solutions that a modifier needs of its source. */
export interface Ends {
  readonly variable: Variable;
  /** The variable is an object of this in every solution. */
  readonly predicate: EncodedTerm;
  /** For each end that is needed, whether it is the upper one. */
  readonly descending: readonly boolean[];
  readonly wanted: number;
}

/** Within each of these, the stored order is that of ORDER BY. */
const SORTED = valuesBetween(['number', ...DATE_SCALES], -Infinity, Infinity);

/** All the other literals. */
const UNSORTED = valuesBetween(['other'], -Infinity, Infinity);

/**
 * Gives a part of the solutions of `whole`, in no order, that includes the first `wanted` by the variable: the first
 * of each scale, and all whose value has no place in the order. `seeded` makes another operator for the same
 * solutions. Where that would be no quicker, or proves not to be, it runs `whole`.
 */
export function firstByValue(
  context: Context,
  ends: Ends,
  whole: Operator,
  seeded: () => Operator,
): Operator {
  const search = new EndSearch(context, ends, whole, seeded);
  const own = operator(context, 'value order', {
    run: () => search.run(),
    fanout: (sample) => whole.fanout(sample),
    describe: () => ({
      detail: termsText([ends.predicate, ends.variable]),
      children: [search.seeded!, ...(search.hasRunWhole ? [whole] : [])].map((child) => child.explain()),
    }),
  });
  return { ...own, explain: () => (search.seeded ? own : whole).explain() };
}

class EndSearch {
  seeded: Operator | undefined;
  hasRunWhole = false;
  private readonly seen = new IdSet();

  constructor(
    private readonly context: Context,
    private readonly ends: Ends,
    private readonly whole: Operator,
    private readonly planSeeded: () => Operator,
  ) {}

  async *run(): AsyncGenerator<Solutions> {
    const { tables, terms } = this.context;
    const { variable, descending, wanted } = this.ends;
    const predicate = terms.constant(this.ends.predicate);
    let affordable =
      predicate >= 0 && isInOrder(tables, [predicate]) ? await this.affordableValues(predicate) : 0;
    if (affordable === 0) return yield* this.whole.run([UNIT]);

    this.seeded ??= this.planSeeded();
    for await (const ids of this.unsortedObjects(predicate)) yield* this.solutionsFor(ids);
    for (const isDescending of descending) {
      for (const range of SORTED) {
        const walk = new ValueWalk(tables, predicate, [range], isDescending);
        for (
          let found = 0, size = 1;
          found < wanted;
          size = Math.min(BATCH_ROWS, Math.max(4 * size, wanted))
        ) {
          const ids = await walk.take(size);
          if (ids.length === 0) break;
          if ((affordable -= ids.length) < 0) {
            this.hasRunWhole = true;
            for await (const solutions of this.whole.run([UNIT])) {
              const values = columnOf(solutions, variable);
              yield keep(solutions, (row) => !this.seen.has(values[row]));
            }
            return;
          }
          for await (const solutions of this.solutionsFor(ids)) {
            found += solutions.length;
            yield solutions;
          }
        }
      }
    }
  }

  /** How many values can be tried for the cost of running the whole; zero unless half of that should do. */
  private async affordableValues(predicate: number): Promise<number> {
    const { tables } = this.context;
    const { wanted } = this.ends;
    const [quads] = await countRanges(tables, 'POSG', leadingRanges([predicate]));
    const sorted =
      quads > 2 * wanted
        ? (await findOrderedTerms(tables, { keys: [], values: SORTED }, [predicate]))!.count
        : 0;
    if (sorted === 0) return 0;
    const unsorted = (await findOrderedTerms(tables, { keys: [], values: UNSORTED }, [predicate]))!.count;
    const [below, above] = await countRanges(tables, 'POSG', nonLiterals(predicate));
    const quadsPerValue = (quads - below - above) / (sorted + unsorted);
    const rows = await this.whole.fanout(UNIT);
    const expected =
      below + above + unsorted * quadsPerValue + Math.max(quadsPerValue, (wanted * quads) / rows);
    return 2 * expected < rows ? rows / quadsPerValue : 0;
  }

  private async *unsortedObjects(predicate: number): AsyncGenerator<Int32Array> {
    const { tables } = this.context;
    for await (const rows of rowsInRanges(tables, 'POSG', nonLiterals(predicate)))
      yield rows.filter((_, at) => at % 4 === OBJECT);
    yield* idsOfOrderedTerms(
      tables,
      (await findOrderedTerms(tables, { keys: [], values: UNSORTED }, [predicate]))!,
    );
  }

  private solutionsFor(objects: Int32Array): AsyncIterable<Solutions> | Solutions[] {
    const ids = objects.filter((id) => this.seen.add(id));
    if (ids.length === 0) return [];
    return this.seeded!.run(inSlices({ length: ids.length, columns: new Map([[this.ends.variable, ids]]) }));
  }
}

/** The ranges of POSG with a predicate's objects of the kinds before literals, and of the kind after. */
function nonLiterals(predicate: number): Ranges<Tuples> {
  const bounds = (...kinds: number[]): Tuples =>
    new Tuples(Int32Array.from(kinds.flatMap((kind) => [predicate, makeId(kind, 0), 0, 0])));
  return { lows: bounds(IRI, TRIPLE), highs: bounds(LITERAL, TRIPLE + 1) };
}
