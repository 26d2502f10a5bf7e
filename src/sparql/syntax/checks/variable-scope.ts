import type { EncodedTerm } from '../../../terms/encoded-term.js';
import { type Expression, isHidden, isVariable, type Operation, type Variable } from '../../algebra.js';
import { inScope } from '../../variables.js';
import { bounded } from './depth.js';
import { SyntaxFault } from './fault.js';
import { MAX_VARIABLES, overLimit } from './limits.js';

/** A variable, and where it is written. */
export interface VariableAt {
  readonly variable: Variable;
  readonly offset: number;
}

/** The variables and blank nodes of one query, or of one operation of an update. */
export class VariableScope {
  /** The basic graph pattern that each blank node label belongs to. */
  readonly labelOwners = new Map<string, object>();
  /** In order of first appearance. */
  private readonly ranks = new Map<Variable, number>();
  private readonly blankNodes = new Map<EncodedTerm, Variable>();
  private hiddenCount = 0;
  private anonymousCount = 0;

  named(name: string): Variable {
    const variable: Variable = `?${name}`;
    if (!this.ranks.has(variable)) {
      this.ranks.set(variable, this.ranks.size);
      this.checkCount();
    }
    return variable;
  }

  hidden(): Variable {
    this.hiddenCount++;
    this.checkCount();
    return `?.${this.hiddenCount}`;
  }

  /** A blank node label that no request can write. */
  newLabel(): string {
    return `.${++this.anonymousCount}`;
  }

  /** The variable that stands for a blank node in a pattern. */
  forBlankNode(node: EncodedTerm): Variable {
    let variable = this.blankNodes.get(node);
    if (!variable) this.blankNodes.set(node, (variable = this.hidden()));
    return variable;
  }

  /** What `*` stands for, in order of first appearance in the text. */
  visibleIn(operation: Operation): Variable[] {
    return [...new GrowingScope().of(operation)]
      .filter((variable) => !isHidden(variable))
      .sort((a, b) => this.ranks.get(a)! - this.ranks.get(b)!);
  }

  private checkCount(): void {
    if (this.ranks.size + this.hiddenCount > MAX_VARIABLES) throw overLimit(MAX_VARIABLES, 'variables');
  }
}

/**
 * The variables in scope of an operation that grows a link at a time, as with each BIND of a group. `inScope` would
 * make a set for each link, and so take quadratic time.
 */
export class GrowingScope {
  private readonly variables = new Set<Variable>();
  private collected: Operation | undefined;

  /** Precondition: `operation` is, or builds on, the one of the last call. */
  of(operation: Operation): ReadonlySet<Variable> {
    this.collect(operation);
    this.collected = operation;
    return this.variables;
  }

  /** The `extend` of an AS, whose target must be new to `input`. */
  extend(input: Operation, expression: Expression, { variable, offset }: VariableAt): Operation {
    if (this.of(input).has(variable))
      throw new SyntaxFault(`${variable} is already in scope, so AS cannot set it.`, offset);
    return bounded({ type: 'extend', input, variable, expression });
  }

  private collect(operation: Operation): void {
    if (operation === this.collected) return;
    switch (operation.type) {
      case 'join':
      case 'union':
        for (const input of operation.inputs) this.collect(input);
        break;
      case 'leftJoin':
        this.collect(operation.left);
        this.collect(operation.right);
        break;
      case 'minus':
        this.collect(operation.left);
        break;
      case 'extend':
        this.collect(operation.input);
        this.variables.add(operation.variable);
        break;
      case 'graph':
        if (isVariable(operation.name)) this.variables.add(operation.name);
        this.collect(operation.input);
        break;
      case 'filter':
      case 'orderBy':
      case 'slice':
        this.collect(operation.input);
        break;
      default:
        for (const variable of inScope(operation)) this.variables.add(variable);
    }
  }
}
