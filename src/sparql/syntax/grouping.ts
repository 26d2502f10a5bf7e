/** GROUP BY and aggregates (section 18.2.4.1). */
import type { Aggregate, Operation, Variable } from '../algebra.js';
import { inScope } from '../variables.js';
import { bounded } from './depth.js';
import { type GroupView, translateExpression } from './expressions.js';
import { Fault } from './fault.js';
import type { Scope } from './scope.js';
import type * as Tree from './tree.js';

export function hasAggregate(expressions: readonly Tree.Expression[]): boolean {
  const pending = [...expressions];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (node.subType === 'aggregate') return true;
    if (node.subType === 'operation' || node.subType === 'functionCall')
      for (const arg of node.args) pending.push(arg);
  }
  return false;
}

/** Collects the aggregates of a query while the expressions over its groups are translated. */
export class Grouping {
  private readonly scope: Scope;
  private input: Operation;
  private readonly keys = new Set<Variable>();
  private readonly aggregates: Aggregate[] = [];
  /** The variables that get a value after grouping. */
  private readonly later = new Set<Variable>();

  /** For SELECT, where a variable must have one value for each group. */
  readonly strict: GroupView = {
    aggregate: (node) => this.aggregate(node),
    variable: (term) => {
      const variable = this.scope.variable(term);
      if (this.isGrouped(variable)) return variable;
      throw new Fault(`${variable} must be in GROUP BY or inside an aggregate.`, term);
    },
  };

  /** For HAVING and ORDER BY, where any other variable stands for a sample of its values. */
  readonly sampling: GroupView = {
    aggregate: (node) => this.aggregate(node),
    variable: (term) => {
      const variable = this.scope.variable(term);
      if (this.isGrouped(variable) || !inScope(this.input).has(variable)) return variable;
      return this.add({ name: 'sample', distinct: false, expression: { type: 'variable', variable } });
    },
  };

  constructor(input: Operation, clause: Tree.SolutionModifierGroup | undefined, scope: Scope) {
    this.scope = scope;
    this.input = input;
    for (const condition of clause?.groupings ?? []) this.keys.add(this.key(condition));
  }

  allow(variable: Variable): void {
    this.later.add(variable);
  }

  toOperation(): Operation {
    return bounded({ type: 'group', input: this.input, keys: [...this.keys], aggregates: this.aggregates });
  }

  private isGrouped(variable: Variable): boolean {
    return this.keys.has(variable) || this.later.has(variable);
  }

  private key(condition: Tree.Expression | Tree.SolutionModifierGroupBind): Variable {
    const { scope, input } = this;
    const target = 'variable' in condition ? condition.variable : undefined;
    const expression = translateExpression('variable' in condition ? condition.value : condition, scope);
    if (expression.type === 'variable' && (!target || scope.variable(target) === expression.variable)) {
      return expression.variable;
    }
    const variable = target ? scope.newVariable(target, input) : scope.hiddenVariable();
    this.input = bounded({ type: 'extend', input, variable, expression });
    return variable;
  }

  private aggregate(node: Tree.ExpressionAggregate): Variable {
    const [argument] = node.expression;
    return this.add({
      name: node.aggregation as Aggregate['name'],
      distinct: node.distinct,
      ...(argument.type !== 'wildcard' && { expression: translateExpression(argument, this.scope) }),
      ...('separator' in node && { separator: node.separator }),
    });
  }

  private add(aggregate: Omit<Aggregate, 'variable'>): Variable {
    const variable = this.scope.hiddenVariable();
    this.aggregates.push({ variable, ...aggregate });
    return variable;
  }
}
