import { sparql12ParserBuilder } from '@traqula/parser-sparql-1-2';
import type * as Tree from './tree.js';

export type Rule<Result = unknown, Args extends unknown[] = []> = Tree.SparqlGrammarRule<
  string,
  Result,
  Args
>;

/** A rule is called by its name, so this stands for whichever rule has the name in the end. */
export function ruleNamed<Result, Args extends unknown[] = []>(name: string): Rule<Result, Args> {
  return sparql12ParserBuilder.getRule(name as never) as Rule<Result, Args>;
}
