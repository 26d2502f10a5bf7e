import { entailmentOf } from '../../dataset/entailment.js';
import { EVERY_QUAD } from '../../dataset/pattern.js';
import { GRAPH } from '../../dataset/select-index.js';
import type { Call } from '../../engine/call.js';
import { ANY_FILTER, type Filter } from '../../matchers/filter.js';
import type { Fetcher } from '../../rpc/fetch.js';
import type { Tables } from '../../storage/index.js';
import type { Task } from '../../tasks/task.js';
import { DEFAULT_GRAPH, type EncodedTerm } from '../../terms/encoded-term.js';
import type { TermOrVariable, Variable, Where } from '../algebra.js';
import type { Environment } from '../expressions/evaluator.js';
import { type Value, valueOf } from '../expressions/value.js';
import { Budget } from './budget.js';
import type { Evaluated } from './solutions.js';
import { TermTable } from './term-table.js';

/** How a request is to be run. */
export interface Settings {
  readonly task: Task;
  readonly fetcher: Fetcher;
  readonly feature: Call['feature'];
  readonly queryBytes: number;
  readonly unionDefaultGraph: boolean;
  /** If false, the query runs as it is written. Tests compare the two ways. */
  readonly optimizes: boolean;
  /** Makes the planner estimate even where it has no choice. */
  readonly explains?: boolean;
}

/** The graph that triple patterns are matched in: one graph, a variable over the named ones, or a merge of several. */
export type ActiveGraph = TermOrVariable | { readonly merges: readonly EncodedTerm[] | 'all' };

/** The budget does not count these. */
const KEPT_COLUMNS = 4;

/** What all operators of one run of a query share. */
export class Context {
  readonly task: Task;
  readonly budget: Budget;
  readonly terms: TermTable;
  readonly environment: Environment;
  readonly defaultGraph: ActiveGraph;
  /** Undefined where every named graph of the store is one of the query's. */
  readonly namedGraphs: readonly EncodedTerm[] | undefined;
  /** Only the default graph can be a merge. */
  private merged: Tables | undefined;
  private readonly latestValues = new Map<Variable, Evaluated<Value | undefined> & { column: Int32Array }>();
  private variableCount = 0;
  private solutionCount = 0;

  constructor(
    readonly tables: Tables,
    readonly settings: Settings,
    { dataset, baseIri }: Where,
    /** The variables whose computed terms need the store's ids. */
    readonly compared: ReadonlySet<Variable>,
  ) {
    this.task = settings.task;
    this.budget = new Budget(settings.queryBytes);
    this.terms = new TermTable(tables, this.budget);
    this.environment = { now: new Date(), baseIri, solution: 0 };
    this.namedGraphs = dataset?.named && [...new Set(dataset.named)];
    if (dataset)
      this.defaultGraph = dataset.default.length === 1 ? dataset.default[0] : { merges: dataset.default };
    else this.defaultGraph = settings.unionDefaultGraph ? { merges: 'all' } : DEFAULT_GRAPH;
    for (const graph of [...(dataset?.default ?? []), ...(dataset?.named ?? [])]) this.terms.declare(graph);
  }

  /** With inference, the triples of a merge entail more together than each graph's do. */
  tablesOf(graph: ActiveGraph): Tables {
    const entailment = entailmentOf(this.tables);
    if (!entailment || typeof graph === 'string') return this.tables;
    return (this.merged ??= entailment.union({
      filters: EVERY_QUAD.filters.with(GRAPH, filterOfGraphs(graph.merges)),
    }));
  }

  /** The values of a variable's column. The expressions that see one batch share them, so each term is parsed once. */
  async valuesOf(variable: Variable, column: Int32Array): Promise<Evaluated<Value | undefined>> {
    const known = this.latestValues.get(variable);
    if (known?.column === column) return known;
    const { terms, cells } = await this.terms.read(column);
    const values = {
      column,
      results: terms.map((term) => (term ? valueOf(term) : undefined)),
      places: cells,
    };
    if (this.latestValues.size === KEPT_COLUMNS) this.latestValues.clear();
    this.latestValues.set(variable, values);
    return values;
  }

  nextSolutionNumber(): number {
    return ++this.solutionCount;
  }

  /** A hidden variable that nothing else uses. */
  freshVariable(purpose: string): Variable {
    return `?.${purpose}:${++this.variableCount}`;
  }
}

export function graphVariable(graph: ActiveGraph): Variable | undefined {
  return typeof graph === 'string' && graph[0] === '?' ? (graph as Variable) : undefined;
}

export function filterOfGraphs(graphs: readonly EncodedTerm[] | 'all'): Filter {
  return graphs === 'all' ? ANY_FILTER : { op: 'terms', terms: [...new Set(graphs)] };
}
