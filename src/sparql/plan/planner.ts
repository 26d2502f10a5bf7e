/** Turns the algebra into operators. The order of each join is left to `join-order.ts`, which sees real solutions. */
import { isVariable, type Operation, type Variable } from '../algebra.js';
import { closure } from '../operators/paths/closure.js';
import { countedPattern, countFromIndex } from '../operators/count.js';
import { distinct } from '../operators/distinct.js';
import type { PlanPattern } from '../operators/evaluate.js';
import { extend } from '../operators/extend.js';
import { filter } from '../operators/filter.js';
import { firstByValue } from '../operators/first-by-value.js';
import { group } from '../operators/group.js';
import { hashJoin } from '../operators/joins/hash-join.js';
import { indexJoin } from '../operators/joins/index-join.js';
import { leftJoin } from '../operators/joins/left-join.js';
import { minus } from '../operators/joins/minus.js';
import { forEachGraph, graphBinder, graphFirst, namedGraph } from '../operators/named-graphs.js';
import { mapping, type Operator, operator, sequence } from '../operators/operator.js';
import { scopedJoin } from '../operators/joins/scoped-join.js';
import { service } from '../operators/service/service.js';
import { slice } from '../operators/slice.js';
import { sort } from '../operators/sort.js';
import { textQuery } from '../operators/text/text-query.js';
import { tripleTerm } from '../operators/triple-term.js';
import { union } from '../operators/union.js';
import { values } from '../operators/values.js';
import { type ActiveGraph, type Context, graphVariable } from '../runtime/context.js';
import { columnOf, project, unify, withColumn } from '../runtime/solutions.js';
import { alwaysBound, inScope, mentioned, unionOf, usedBy } from '../variables.js';
import { allOperations } from '../walk.js';
import { alwaysScans } from './always-scans.js';
import { expandPath, matchesEmpty } from './expand-path.js';
import { neededEnds } from './needed-ends.js';
import { type Plan, planJoin } from './plan-join.js';
import { termsText } from './plan-text.js';
import { conjunctsOf, fewConditions } from './push-filters.js';

type Modifier = Operation<'project' | 'distinct' | 'slice' | 'orderBy' | 'group'>;

export class Planner {
  constructor(private readonly context: Context) {}

  /** An operator that joins its input with the operation's solutions. */
  private readonly plan: Plan = (operation, graph) => {
    const { context } = this;
    switch (operation.type) {
      case 'triple':
        return indexJoin(context, operation.terms, graph);
      case 'tripleTerm':
        return tripleTerm(context, operation);
      case 'path':
        return this.path(operation, graph);
      case 'textQuery':
        return textQuery(context, operation, graph);
      case 'join':
        return planJoin(context, this.plan, operation, [], graph);
      case 'union':
        return union(
          context,
          operation.inputs.map((input) => this.plan(input, graph)),
        );
      case 'values':
        return values(context, operation);
      case 'service':
        return service(context, operation);
      case 'graph':
        return this.graph(operation);
      case 'filter':
        return this.filter(operation, graph);
      case 'extend':
        return this.extend(operation, graph);
      case 'leftJoin':
      case 'minus':
        return this.binary(operation, graph);
      default: {
        const variable = graphVariable(graph);
        const alone = this.modifier(operation, graph, Infinity);
        return hashJoin(
          context,
          variable ? forEachGraph(context, variable, alone) : alone,
          inScope(operation),
        );
      }
    }
  };

  /** As `plan`, for a whole WHERE clause, which is joined with nothing. */
  planClause(operation: Operation): Operator {
    return this.clause(operation, this.context.defaultGraph, Infinity);
  }

  private clause(operation: Operation, graph: ActiveGraph, wanted: number): Operator {
    if (isModifier(operation)) return this.modifier(operation, graph, wanted);
    // Estimates are made by joins, so a lone pattern is planned as a join of one.
    if (operation.type === 'triple') return planJoin(this.context, this.plan, operation, [], graph);
    return this.plan(operation, graph);
  }

  private patternsIn(graph: ActiveGraph): PlanPattern {
    return (pattern) => this.plan(pattern, graph);
  }

  /** `inner` must not see the input's values for the `used` variables, unless `source` would bind them anyway. */
  private scoped(
    operation: Operation,
    inner: Operator,
    used: Iterable<Variable>,
    source: Operation,
  ): Operator {
    return scopedJoin(
      this.context,
      operation,
      inner,
      [...used].filter((variable) => !alwaysBound(source).has(variable)),
    );
  }

  /** As `plan`, for where each solution must be tied to one graph before anything is decided about it. */
  private tiedToGraph(operation: Operation, graph: ActiveGraph, checks = false): Operator {
    const inner = this.plan(operation, graph);
    if (!graphVariable(graph) || alwaysScans(operation)) return inner;
    const bindGraph = graphBinder(this.context, graph, checks);
    return operator(this.context, 'graph names', {
      children: [inner],
      async *run(input) {
        yield* bindGraph(inner.run(input));
      },
    });
  }

  private filter(operation: Operation<'filter'>, graph: ActiveGraph): Operator {
    const conditions = [];
    let input: Operation = operation;
    for (; input.type === 'filter'; input = input.input) conditions.push(conjunctsOf(input.condition));
    const all = fewConditions(conditions.reverse().flat());
    return this.scoped(
      operation,
      planJoin(this.context, this.plan, input, all, graph),
      unionOf(all.map(usedBy)),
      input,
    );
  }

  private extend(operation: Operation<'extend'>, graph: ActiveGraph): Operator {
    const bindings: Operation<'extend'>[] = [];
    let input: Operation = operation;
    for (; input.type === 'extend'; input = input.input) bindings.unshift(input);
    const inner = extend(this.context, this.plan(input, graph), bindings, graph, this.patternsIn(graph));
    const used = unionOf(bindings.flatMap(({ variable, expression }) => [[variable], usedBy(expression)]));
    return this.scoped(operation, inner, used, input);
  }

  private binary(operation: Operation<'leftJoin' | 'minus'>, graph: ActiveGraph): Operator {
    const { context } = this;
    const left = this.tiedToGraph(operation.left, graph);
    let right = this.plan(operation.right, graph);
    const condition = operation.type === 'leftJoin' ? operation.condition : undefined;
    if (condition)
      right = sequence(context, 'join', [right, filter(context, condition, graph, this.patternsIn(graph))]);
    const inner =
      operation.type === 'minus' ? minus(context, operation, left, right) : leftJoin(context, left, right);
    return this.scoped(
      operation,
      inner,
      unionOf([mentioned(operation.right), condition ? usedBy(condition) : []]),
      operation.left,
    );
  }

  private graph({ name, input }: Operation<'graph'>): Operator {
    const { context } = this;
    if (!isVariable(name)) return namedGraph(context, name, this.plan(input, name));
    // Inside, the variable is not yet bound to the graph's name. That matters only if the inside has it too.
    if (!hasVariable(input, name)) return this.tiedToGraph(input, name, true);
    const active = context.freshVariable('graph');
    if (context.settings.optimizes && repeatsGraph(input, name)) {
      return graphFirst(context, name, active, this.plan(input, active));
    }
    return mapping(context, 'graph', this.tiedToGraph(input, active), (solutions) =>
      unify(withColumn(solutions, active, undefined), name, columnOf(solutions, active)),
    );
  }

  private path({ subject, path, object }: Operation<'path'>, graph: ActiveGraph): Operator {
    const { context } = this;
    if (path.type !== 'zeroOrOne' && path.type !== 'zeroOrMore' && path.type !== 'oneOrMore') {
      return this.plan(expandPath(context, subject, path, object), graph);
    }
    const [from, to] = [context.freshVariable('from'), context.freshVariable('to')];
    const step = this.plan(expandPath(context, from, path.path, to), graph);
    const repeats = path.type !== 'zeroOrOne';
    return closure(
      context,
      { subject, object, step, from, to, repeats, matchesEmpty: matchesEmpty(path) },
      graph,
    );
  }

  /** The operators that take all of their source's solutions as they are. Only the first `wanted` are asked for. */
  private modifier(operation: Modifier, graph: ActiveGraph, wanted: number): Operator {
    const { context } = this;
    const { input } = operation;
    const source = (limit = Infinity): Operator => this.clause(input, graph, limit);
    switch (operation.type) {
      case 'project':
        return mapping(
          context,
          'project',
          source(wanted),
          (solutions) => project(solutions, operation.variables),
          {
            describe: () => ({ detail: termsText(operation.variables) }),
          },
        );
      case 'distinct':
        return distinct(context, source(), [...inScope(input)]);
      case 'slice':
        return slice(
          context,
          source(context.settings.optimizes ? operation.offset + operation.limit : Infinity),
          operation,
        );
      case 'orderBy':
        return sort(
          context,
          this.neededSource(operation, graph, wanted),
          operation.keys,
          wanted,
          this.patternsIn(graph),
        );
      case 'group': {
        const general = group(
          context,
          operation,
          this.neededSource(operation, graph, 1),
          this.patternsIn(graph),
        );
        const counted = context.settings.optimizes && !graphVariable(graph) && countedPattern(operation);
        return counted
          ? countFromIndex(context, operation, indexJoin(context, counted.terms, graph), general)
          : general;
      }
    }
  }

  /** The modifier's source, less the solutions that the order by value shows to have no bearing on its result. */
  private neededSource(
    operation: Operation<'orderBy' | 'group'>,
    graph: ActiveGraph,
    wanted: number,
  ): Operator {
    const { context } = this;
    const plan = (): Operator => this.clause(operation.input, graph, Infinity);
    const ends = context.settings.optimizes && !graphVariable(graph) && neededEnds(operation, wanted);
    return ends ? firstByValue(context, ends, plan(), plan) : plan();
  }
}

function isModifier(operation: Operation): operation is Modifier {
  return ['project', 'distinct', 'slice', 'orderBy', 'group'].includes(operation.type);
}

/** Unlike `mentioned`, this looks into subqueries, which share the column of the active graph. */
function hasVariable(operation: Operation, variable: Variable): boolean {
  return allOperations(operation).some((part) => mentioned(part).has(variable) || isModifier(part));
}

function repeatsGraph(operation: Operation, name: Variable): boolean {
  return allOperations(operation).some((part) => part.type === 'graph' && part.name === name);
}
