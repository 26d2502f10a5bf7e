import type { EncodedTerm } from '../../terms/encoded-term.js';
import { isHidden, type Operation, type TermOrVariable, type Variable } from '../algebra.js';
import { inScope } from '../variables.js';
import { constantCode } from './constants.js';
import { Fault, startOf } from './fault.js';
import { MAX_VARIABLES, overLimit } from './limits.js';
import type { Prologue } from './prologue.js';
import type * as Tree from './tree.js';

/** The names in one query, or in one operation of an update. */
export class Scope {
  private readonly firstOffsets = new Map<Variable, number>();
  private readonly blankNodes = new Map<string, { variable: Variable; owner: object }>();
  private hiddenCount = 0;

  constructor(
    readonly text: string,
    readonly prologue: Prologue,
    private readonly translateGroup: (patterns: readonly Tree.Pattern[], scope: Scope) => Operation,
  ) {}

  /** The way back into a group, for the EXISTS and the subqueries that groups are made of themselves. */
  group(patterns: readonly Tree.Pattern[]): Operation {
    return this.translateGroup(patterns, this);
  }

  iri(term: Tree.TermIri): EncodedTerm {
    return constantCode(term, this.prologue);
  }

  variable(term: Tree.TermVariable): Variable {
    const variable: Variable = `?${term.value}`;
    const offset = startOf(term);
    if (offset < (this.firstOffsets.get(variable) ?? Infinity)) this.firstOffsets.set(variable, offset);
    this.checkCount();
    return variable;
  }

  iriOrVariable(term: Tree.TermIri | Tree.TermVariable): TermOrVariable {
    return term.subType === 'variable' ? this.variable(term) : this.iri(term);
  }

  hiddenVariable(): Variable {
    this.hiddenCount++;
    this.checkCount();
    return `?.${this.hiddenCount}`;
  }

  /** The variable that stands for a blank node. `owner` identifies its basic graph pattern. */
  blankNode(term: Tree.TermBlank, owner: object): Variable {
    let known = this.blankNodes.get(term.label);
    if (!known) this.blankNodes.set(term.label, (known = { variable: this.hiddenVariable(), owner }));
    if (known.owner === owner) return known.variable;
    throw new Fault('A blank node label cannot be shared by two basic graph patterns; use a variable.', term);
  }

  /** The target of an AS, which must be new to `input`. */
  newVariable(term: Tree.TermVariable, input: Operation): Variable {
    const variable = this.variable(term);
    if (inScope(input).has(variable))
      throw new Fault(`${variable} is already in scope, so AS cannot set it.`, term);
    return variable;
  }

  /** What `*` stands for, in order of first appearance in the text. */
  visibleIn(operation: Operation): Variable[] {
    return [...inScope(operation)]
      .filter((variable) => !isHidden(variable))
      .sort((a, b) => this.firstOffsets.get(a)! - this.firstOffsets.get(b)!);
  }

  private checkCount(): void {
    if (this.firstOffsets.size + this.hiddenCount > MAX_VARIABLES)
      throw overLimit(MAX_VARIABLES, 'variables');
  }
}
