/** GROUP BY and aggregates (section 18.2.4.1). */
import type { Aggregate, Operation, Variable } from '../algebra.js';
import { bounded } from './checks/depth.js';
import { ExpressionParser, type Reference } from './expressions.js';
import { SyntaxFault } from './checks/fault.js';
import type { ParserState } from './parser-state.js';
import { fail, readVariable } from './terms.js';
import { GrowingScope, type VariableAt } from './checks/variable-scope.js';

/** The groups of a query, and the aggregates that the expressions over them need. */
export class Grouping {
  private readonly keys = new Set<Variable>();
  private readonly aggregates: Aggregate[] = [];
  /** The variables that get a value after grouping. */
  private readonly later = new Set<Variable>();
  private readonly bound = new GrowingScope();

  constructor(
    private readonly state: ParserState,
    private input: Operation,
  ) {}

  /** What follows GROUP BY. */
  readKeys(): void {
    const { state } = this;
    let key: Variable | undefined = this.acceptKey() ?? fail(state, 'a variable or "(" or a function');
    for (; key; key = this.acceptKey()) this.keys.add(key);
  }

  allow(variable: Variable): void {
    this.later.add(variable);
  }

  /** For SELECT, where a variable must have one value for each group. */
  settleStrictly(references: readonly Reference[]): void {
    for (const { node, offset, aggregate } of references) {
      if (aggregate) node.variable = this.add(aggregate);
      else if (!this.isGrouped(node.variable))
        throw new SyntaxFault(`${node.variable} must be in GROUP BY or inside an aggregate.`, offset);
    }
  }

  /** For HAVING and ORDER BY, where any other variable stands for a sample of its values. */
  settleBySampling(references: readonly Reference[]): void {
    for (const { node, aggregate } of references) {
      if (aggregate) node.variable = this.add(aggregate);
      else if (!this.isGrouped(node.variable) && this.bound.of(this.input).has(node.variable))
        node.variable = this.add({ name: 'sample', distinct: false, expression: { ...node } });
    }
  }

  toOperation(): Operation {
    return bounded({ type: 'group', input: this.input, keys: [...this.keys], aggregates: this.aggregates });
  }

  private isGrouped(variable: Variable): boolean {
    return this.keys.has(variable) || this.later.has(variable);
  }

  private acceptKey(): Variable | undefined {
    const { state, input } = this;
    const { tokens } = state;
    const parser = new ExpressionParser(state);
    const isBracketed = tokens.accept('(');
    const expression = isBracketed ? parser.read() : (parser.acceptVariable() ?? parser.acceptConstraint());
    if (!expression) return undefined;
    let target: VariableAt | undefined;
    if (isBracketed) {
      if (tokens.accept('AS')) target = readVariable(state);
      tokens.expect(')', target ? undefined : '")" or AS');
    }
    if (expression.type === 'variable' && (!target || target.variable === expression.variable))
      return expression.variable;
    target ??= { variable: state.scope.hidden(), offset: tokens.start };
    this.input = this.bound.extend(input, expression, target);
    return target.variable;
  }

  private add(aggregate: Omit<Aggregate, 'variable'>): Variable {
    const variable = this.state.scope.hidden();
    this.aggregates.push({ variable, ...aggregate });
    return variable;
  }
}
