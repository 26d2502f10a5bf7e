/**
 * Joins solutions with one triple pattern. The ids of a batch are sorted and sought in one pass through the index,
 * which on dense input is a merge join. Once the input has outgrown the pattern, the pattern is hashed instead.
 */
import { areStored } from '../../../dataset/entailment.js';
import { countRanges, scanRanges } from '../../../dataset/index-reads.js';
import { type SeekKeys, seekKeys } from '../../../dataset/seek-keys.js';
import { COLUMNS, GRAPH, selectIndex } from '../../../dataset/select-index.js';
import { DEFAULT_GRAPH_ID, type IndexName, type Tables } from '../../../storage/index.js';
import { isVariable, type TermOrVariable, type AlgebraTriple, type Variable } from '../../algebra.js';
import { termsText } from '../../plan/plan-text.js';
import type { ActiveGraph, Context } from '../../runtime/context.js';
import {
  BATCH_ROWS,
  batchRowsFor,
  byBoundness,
  FIRST_BATCH_ROWS,
  type Solutions,
  type Stream,
  UNIT,
} from '../../runtime/solutions.js';
import { variablesIn } from '../../variables.js';
import { HashedSolutions } from './hash-join.js';
import { Matches } from './matches.js';
import { type Operator, operator, type QueryPlan } from '../operator.js';

/** Hashing is considered from this many seeks on, and one seek costs as much as hashing this many quads. */
const MIN_SEEKS_TO_HASH = 512;
const QUADS_PER_SEEK = 2;
const HASHED_QUAD_BYTES = 128;

/** How the index is read for solutions that bind the same variables. */
interface Access extends SeekKeys {
  readonly index: IndexName;
  /** Where all four positions are known, the graph is compared rather than sought. */
  readonly graph?: Int32Array | number;
  /** The variables that the quads bind, each with its column in the index. */
  readonly outputs: ReadonlyMap<Variable, number>;
  readonly accepts?: (cells: Int32Array, at: number) => boolean;
}

export interface IndexJoin extends Operator {
  /** The number of the pattern's solutions, if the index's counts alone tell it. */
  exactCount(): Promise<number | undefined>;
}

export function indexJoin(context: Context, triple: AlgebraTriple, graph: ActiveGraph): IndexJoin {
  const join = new PatternJoin(context, triple, graph);
  const parts = {
    run: join.run.bind(join),
    fanout: join.fanout.bind(join),
    describe: join.describe.bind(join),
  };
  return { ...operator(context, 'scan', parts), exactCount: () => join.exactCount() };
}

class PatternJoin {
  /** Without a fourth term, the active graph is a merge. */
  private readonly terms: readonly TermOrVariable[];
  private readonly variables: ReadonlySet<Variable>;
  private readonly tables: Tables;
  private size: number | undefined;
  private seeks = 0;
  private batchRows = FIRST_BATCH_ROWS;
  private hashed: HashedSolutions | undefined;
  private index: IndexName | undefined;
  private graphIds: ReadonlySet<number> | undefined;

  constructor(
    private readonly context: Context,
    triple: AlgebraTriple,
    private readonly graph: ActiveGraph,
  ) {
    this.terms = typeof graph === 'string' ? [...triple, graph] : triple;
    this.tables = context.tablesOf(graph);
    this.variables = variablesIn(this.terms);
    for (const term of this.terms) if (!isVariable(term)) context.terms.declare(term);
  }

  async *run(input: Stream): AsyncGenerator<Solutions> {
    for await (const solutions of input) {
      for (const part of byBoundness(solutions, this.variables)) {
        if (!this.hashed && this.isConnected(part) && (await this.hasOutgrown((this.seeks += part.length)))) {
          this.hashed = await HashedSolutions.of(this.context, this.seek(UNIT));
        }
        yield* this.hashed?.join(part) ?? this.seek(part);
      }
    }
  }

  async fanout(sample: Solutions): Promise<number> {
    const size = (this.size ??= await this.countFor(UNIT));
    if (size === 0 || !this.isConnected(sample)) return size;
    let count = 0;
    for (const part of byBoundness(sample, this.variables)) count += await this.countFor(part);
    // A sample without a match does not prove that there is none.
    return Math.max(count, 0.5) / sample.length;
  }

  async exactCount(): Promise<number | undefined> {
    const { accepts, graph } = this.access(UNIT);
    const [, predicate] = this.terms;
    const isStored = areStored(
      this.tables,
      isVariable(predicate) ? undefined : [this.context.terms.constant(predicate)],
    );
    return accepts || graph !== undefined || !isStored ? undefined : this.countFor(UNIT);
  }

  describe(): Partial<QueryPlan> {
    const name = this.hashed ? 'hash join' : this.seeks > 0 ? 'seek' : 'scan';
    return { operator: name, detail: termsText(this.terms), ...(this.index && { index: this.index }) };
  }

  private isConnected({ columns }: Solutions): boolean {
    return this.terms.some((term) => columns.has(term as Variable));
  }

  private async hasOutgrown(seeks: number): Promise<boolean> {
    if (seeks < MIN_SEEKS_TO_HASH || !this.context.settings.optimizes) return false;
    const size = await this.fanout(UNIT);
    return size < seeks * QUADS_PER_SEEK && size * HASHED_QUAD_BYTES < this.context.budget.left / 4;
  }

  private async countFor(part: Solutions): Promise<number> {
    const { index, ranges, starts, graph } = this.access(part);
    const counts = await countRanges(this.tables, index, ranges);
    const most = graph === undefined ? Infinity : 1;
    return counts.reduce(
      (sum, count, range) => sum + Math.min(count, most) * (starts[range + 1] - starts[range]),
      0,
    );
  }

  private async *seek(part: Solutions): AsyncGenerator<Solutions> {
    const { index, ranges, starts, rows, graph, outputs, accepts } = this.access(part);
    this.index = index;
    const mostRows = batchRowsFor(part.columns.size + outputs.size);
    const found = new Matches(part, outputs);
    /** Pairs the quad at `at` with the solutions that asked for its range. */
    const pair = (cells: Int32Array, at: number, range: number): void => {
      for (let member = starts[range]; member < starts[range + 1]; member++) {
        const row = rows[member];
        if (graph === undefined || cells[at + GRAPH] === (typeof graph === 'number' ? graph : graph[row]))
          found.add(row, cells, at);
      }
    };

    for await (const { run, spans } of scanRanges(this.tables, index, ranges)) {
      const { cells } = run;
      for (let span = 0; span < spans.length; span += 3) {
        for (let at = 4 * spans[span + 1], end = 4 * spans[span + 2]; at < end; at += 4) {
          if (!accepts || accepts(cells, at)) pair(cells, at, spans[span]);
          if (found.length < this.batchRows && found.length < mostRows) continue;
          this.batchRows = Math.min(BATCH_ROWS, 4 * this.batchRows);
          yield found.take();
        }
      }
      await this.context.task.pace();
    }
    if (found.length > 0) yield found.take();
  }

  private access(part: Solutions): Access {
    const { terms } = this;
    const known = terms.map((term) =>
      isVariable(term) ? part.columns.get(term) : this.context.terms.constant(term),
    );
    const bound = [0, 1, 2, 3].filter((position) => known[position] !== undefined);
    const index = selectIndex(bound);
    const key = COLUMNS[index].slice(0, Math.min(3, bound.length)).map((position) => known[position]!);

    const outputs = new Map<Variable, number>();
    const checks: NonNullable<Access['accepts']>[] = [];
    terms.forEach((term, position) => {
      if (known[position] !== undefined) return;
      const column = COLUMNS[index].indexOf(position);
      const earlier = outputs.get(term as Variable);
      if (earlier === undefined) outputs.set(term as Variable, column);
      else checks.push((cells, at) => cells[at + column] === cells[at + earlier]);
    });
    const inGraph = this.graphCheck(COLUMNS[index].indexOf(GRAPH), known[GRAPH] !== undefined);
    if (inGraph) checks.push(inGraph);
    const accepts: Access['accepts'] =
      checks.length > 1 ? (cells, at) => checks.every((check) => check(cells, at)) : checks[0];
    return {
      ...seekKeys(key, part.length),
      index,
      graph: bound.length === 4 ? known[GRAPH] : undefined,
      outputs,
      accepts,
    };
  }

  private graphCheck(column: number, isBound: boolean): Access['accepts'] {
    const { graph, context } = this;
    if (typeof graph === 'string' && !isVariable(graph)) return undefined;
    const listed =
      typeof graph === 'string' ? context.namedGraphs : graph.merges === 'all' ? undefined : graph.merges;
    const ids = listed && (this.graphIds ??= new Set(listed.map((term) => context.terms.constant(term))));
    if (typeof graph === 'string') {
      if (ids) return (cells, at) => ids.has(cells[at + column]);
      return isBound ? undefined : (cells, at) => cells[at + column] !== DEFAULT_GRAPH_ID;
    }
    // A merge is read from an index that ends in the graph, so the copies of a triple are neighbours.
    const last = [-1, -1, -1];
    return (cells, at) => {
      if (ids && !ids.has(cells[at + column])) return false;
      if (cells[at] === last[0] && cells[at + 1] === last[1] && cells[at + 2] === last[2]) return false;
      for (let cell = 0; cell < 3; cell++) last[cell] = cells[at + cell];
      return true;
    };
  }
}
