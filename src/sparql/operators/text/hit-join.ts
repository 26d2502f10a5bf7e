/** The hits of one text search as solutions: one for each triple whose literal has the words. */
import { builtInMatching } from '../../../dataset/pattern.js';
import { GRAPH, OBJECT, PREDICATE, SUBJECT } from '../../../dataset/select-index.js';
import { ANY_FILTER, type Filter } from '../../../matchers/filter.js';
import { HIT_WIDTH, SCORE, type Search } from '../../../search/search.js';
import { DEFAULT_GRAPH_ID } from '../../../storage/index.js';
import { DEFAULT_GRAPH, encodeXsd } from '../../../terms/encoded-term.js';
import { isVariable, type TermOrVariable, type Variable } from '../../algebra.js';
import { formatFloating } from '../../expressions/xsd/floating.js';
import { type ActiveGraph, type Context, filterOfGraphs, graphVariable } from '../../runtime/context.js';
import { BATCH_ROWS, bindsEverywhere, gather, type Solutions, UNBOUND } from '../../runtime/solutions.js';
import { computedIds } from '../extend.js';
import { hashJoiner } from '../joins/hash-join.js';
import type { TextArguments } from './arguments.js';

/** The cell of a hit that each term before `text:query` stands for. */
const CELLS = [SUBJECT, SCORE, OBJECT, GRAPH, PREDICATE];
export const OUTPUTS = CELLS.length;

/** Reading one subject's quads costs about as much as this many hits. */
const HITS_PER_SUBJECT = 4;
const MATCH_BYTES = 12;

export class HitJoin {
  /** About how many hits there are. */
  readonly size: number;
  private subjectCount = 0;
  private readonly joinAll: (input: Solutions) => AsyncGenerator<Solutions>;

  private constructor(
    private readonly context: Context,
    private readonly search: Search,
    private readonly limit: number,
    private readonly outputs: readonly TermOrVariable[],
    private readonly graph: ActiveGraph,
  ) {
    this.size = Math.min(limit, search.scores.length);
    this.joinAll = hashJoiner(context, () => this.solutionsOf(search.best(limit)));
  }

  static async open(
    context: Context,
    { predicates, text, prefix, limit, language }: TextArguments,
    outputs: readonly TermOrVariable[],
    graph: ActiveGraph,
  ): Promise<HitJoin> {
    const { openSearch } =
      await context.settings.feature<typeof import('../../../search/feature.js')>('search');
    const filters: Filter[] = [
      ANY_FILTER,
      predicates.length > 0 ? { op: 'terms', terms: [...new Set(predicates)] } : ANY_FILTER,
      language ? { op: 'language', range: language } : ANY_FILTER,
      activeGraphs(context, graph),
    ];
    const search = await openSearch(builtInMatching(context), { text, prefix, pattern: { filters } });
    context.budget.charge(MATCH_BYTES * search.scores.length);
    return new HitJoin(context, search, limit, outputs, graph);
  }

  /** For a few known subjects it looks at their own literals. A limit needs the ranking of all. */
  join(input: Solutions): AsyncGenerator<Solutions> {
    const [subject] = this.outputs;
    const subjects = !isVariable(subject)
      ? [this.context.terms.constant(subject)]
      : bindsEverywhere(input, subject) && new Set(input.columns.get(subject));
    if (!subjects || this.limit < Infinity) return this.joinAll(input);
    const ids = Int32Array.from(subjects).filter((id) => id >= 0);
    if (HITS_PER_SUBJECT * (this.subjectCount += ids.length) > this.size) return this.joinAll(input);
    return hashJoiner(this.context, () => this.solutionsOf(this.search.about(ids.sort())))(input);
  }

  private async *solutionsOf(batches: AsyncIterable<Int32Array>): AsyncGenerator<Solutions> {
    const { graph, limit } = this;
    // Inside GRAPH ?g, the limit holds for each graph.
    const isPerGraph = graphVariable(graph) !== undefined;
    const isMerged = typeof graph !== 'string' && this.outputs.length <= CELLS.indexOf(GRAPH);
    const counts = new Map<number, number>();
    const last = [-1, -1, -1];
    if (limit === 0) return;
    for await (const hits of batches) {
      const starts: number[] = [];
      for (let at = 0; at < hits.length; at += HIT_WIDTH) {
        // The copies of a triple are neighbours.
        if (isMerged && last.every((id, cell) => id === hits[at + cell])) continue;
        for (let cell = 0; cell < 3; cell++) last[cell] = hits[at + cell];
        const key = isPerGraph ? hits[at + GRAPH] : 0;
        const count = counts.get(key) ?? 0;
        if (count === limit) continue;
        counts.set(key, count + 1);
        starts.push(at);
      }
      for (let from = 0; from < starts.length; from += BATCH_ROWS) {
        const solutions = await this.bind(hits, starts.slice(from, from + BATCH_ROWS));
        if (solutions.length > 0) yield solutions;
      }
      if (!isPerGraph && counts.get(0) === limit) return;
    }
  }

  private async bind(hits: Int32Array, starts: readonly number[]): Promise<Solutions> {
    const { terms } = this.context;
    const cellsAt = (cell: number): Int32Array => new Int32Array(starts.map((at) => hits[at + cell]));
    const bindings: [TermOrVariable, Int32Array][] = [];
    for (const [at, term] of this.outputs.entries()) {
      let ids = cellsAt(CELLS[at]);
      if (CELLS[at] === SCORE) ids = await this.scoreIds(term, ids);
      if (CELLS[at] === GRAPH) ids = ids.map((id) => (id === DEFAULT_GRAPH_ID ? UNBOUND : id));
      bindings.push([term, ids]);
    }
    const variable = graphVariable(this.graph);
    if (variable) bindings.push([variable, cellsAt(GRAPH)]);

    // A constant, or a variable that is there twice, rules hits out.
    const columns = new Map<Variable, Int32Array>();
    let rows = [...starts.keys()];
    for (const [term, ids] of bindings) {
      const earlier = isVariable(term) ? columns.get(term) : ids.map(() => terms.constant(term));
      if (earlier) rows = rows.filter((row) => earlier[row] === ids[row]);
      else columns.set(term as Variable, ids);
    }
    const solutions = { length: starts.length, columns };
    return rows.length === starts.length ? solutions : gather(solutions, rows);
  }

  private async scoreIds(output: TermOrVariable, places: Int32Array): Promise<Int32Array> {
    const scores = Array.from(places, (place) =>
      encodeXsd(formatFloating(this.search.scores[place], 'double'), 'double'),
    );
    return isVariable(output) ? computedIds(this.context, output, scores) : this.context.terms.idsOf(scores);
  }
}

function activeGraphs({ namedGraphs }: Context, graph: ActiveGraph): Filter {
  if (typeof graph !== 'string') return filterOfGraphs(graph.merges);
  if (!isVariable(graph)) return filterOfGraphs([graph]);
  return namedGraphs ? filterOfGraphs(namedGraphs) : { op: 'not', part: filterOfGraphs([DEFAULT_GRAPH]) };
}
