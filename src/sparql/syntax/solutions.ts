/** SELECT, and the clauses that follow a query's pattern (sections 18.2.4 and 18.2.5). */
import type { Expression, Operation, OrderKey, Variable } from '../algebra.js';
import { filtered, joinOf } from './combine.js';
import { bounded } from './checks/depth.js';
import { allOf, ExpressionParser, type Reference } from './expressions.js';
import { SyntaxFault } from './checks/fault.js';
import { Grouping } from './grouping.js';
import type { ParserState } from './parser-state.js';
import { fail, readVariable } from './terms.js';
import type { Tokens } from './lexer/tokens.js';
import { readValues } from './values.js';
import { GrowingScope, type VariableAt } from './checks/variable-scope.js';

/** A variable of SELECT, with the expression that sets it, if any. */
interface Column extends VariableAt {
  readonly expression?: Expression;
  readonly references: readonly Reference[];
}

/** The SELECT clause. It comes before the pattern, but applies after it. */
interface SelectClause {
  readonly distinct: boolean;
  /** None for `*`. */
  readonly columns: readonly Column[];
  readonly offset: number;
}

/** What follows the keyword SELECT. */
export function readSelection(state: ParserState): SelectClause {
  const { tokens } = state;
  const distinct = tokens.accept('DISTINCT');
  if (!distinct) tokens.accept('REDUCED');
  const offset = tokens.start;
  const columns: Column[] = [];
  if (!tokens.accept('*')) {
    while (tokens.is('variable') || tokens.is('(')) columns.push(readColumn(state));
    if (columns.length === 0) throw tokens.unexpected('"*" or a variable or "("');
    if (!tokens.is('WHERE') && !tokens.is('{') && !tokens.is('FROM'))
      throw tokens.unexpected('a variable or "(" or WHERE or "{"');
  }
  return { distinct, columns, offset };
}

function readColumn(state: ParserState): Column {
  const { tokens } = state;
  if (!tokens.accept('(')) {
    const { variable, offset } = readVariable(state);
    return { variable, offset, references: [{ node: { type: 'variable', variable }, offset }] };
  }
  const references: Reference[] = [];
  const expression = new ExpressionParser(state, references).read();
  tokens.expect('AS');
  const target = readVariable(state);
  tokens.expect(')');
  return { ...target, expression, references };
}

export function readWhere(state: ParserState): Operation {
  const { tokens } = state;
  if (!tokens.accept('WHERE') && !tokens.is('{')) throw tokens.unexpected('WHERE or "{"');
  return state.readGroup(state);
}

/** A SELECT from its WHERE clause on. */
export function readSelectBody(
  state: ParserState,
  selection: SelectClause,
): { where: Operation; variables: Variable[] } {
  const { input, slice } = readModifiers(state, readWhere(state), selection);
  const { columns, distinct } = selection;
  const variables = columns.length > 0 ? selectedVariables(columns) : state.scope.visibleIn(input);
  const projected: Operation = { type: 'project', input, variables };
  return { where: sliced(distinct ? { type: 'distinct', input: projected } : projected, slice), variables };
}

/** The clauses after the pattern, for the forms that have no projection. */
export function readSolutions(state: ParserState, pattern: Operation): Operation {
  const { input, slice } = readModifiers(state, pattern);
  return sliced(input, slice);
}

interface Slice {
  readonly offset: number;
  readonly limit: number;
}

/** `input` is all that comes before the projection. */
function readModifiers(
  state: ParserState,
  pattern: Operation,
  selection?: SelectClause,
): { input: Operation; slice: Slice } {
  const { tokens } = state;
  const columns = selection?.columns ?? [];
  let grouping: Grouping | undefined;
  if (tokens.accept('GROUP')) {
    tokens.expect('BY');
    grouping = new Grouping(state, pattern);
    grouping.readKeys();
  }
  const inHaving: Reference[] = [];
  const conditions = tokens.accept('HAVING') ? readConditions(state, inHaving) : [];
  const inOrder: Reference[] = [];
  const keys = tokens.accept('ORDER') ? readOrderKeys(state, inOrder) : [];
  const slice = readSlice(tokens);
  const values = tokens.accept('VALUES') ? readValues(state) : undefined;

  const references = [inHaving, inOrder, ...columns.map((column) => column.references)].flat();
  if (references.some(({ aggregate }) => aggregate)) grouping ??= new Grouping(state, pattern);
  if (grouping) {
    if (selection && columns.length === 0)
      throw new SyntaxFault('SELECT * cannot go with GROUP BY or aggregates.', selection.offset);
    // In the order of evaluation, since each clause may use what those before it set.
    grouping.settleBySampling(inHaving);
    for (const variable of values?.variables ?? []) grouping.allow(variable);
    for (const column of columns) {
      grouping.settleStrictly(column.references);
      grouping.allow(column.variable);
    }
    grouping.settleBySampling(inOrder);
  }

  let input = filtered(grouping?.toOperation() ?? pattern, allOf(conditions));
  if (values) input = joinOf([input, values]);
  const bound = new GrowingScope();
  for (const column of columns) if (column.expression) input = bound.extend(input, column.expression, column);
  return { input: keys.length > 0 ? bounded({ type: 'orderBy', input, keys }) : input, slice };
}

function readConditions(state: ParserState, references: Reference[]): Expression[] {
  const parser = new ExpressionParser(state, references);
  const conditions: Expression[] = [];
  for (let condition; (condition = parser.acceptConstraint());) conditions.push(condition);
  return conditions.length > 0 ? conditions : fail(state, '"(" or a function');
}

function readOrderKeys(state: ParserState, references: Reference[]): OrderKey[] {
  const { tokens } = state;
  const parser = new ExpressionParser(state, references);
  const keys: OrderKey[] = [];
  tokens.expect('BY');
  for (;;) {
    const descending = tokens.accept('DESC');
    const expression =
      descending || tokens.accept('ASC')
        ? parser.readBracketed()
        : (parser.acceptVariable() ?? parser.acceptConstraint());
    if (!expression)
      return keys.length > 0 ? keys : fail(state, 'a variable or ASC or DESC or "(" or a function');
    keys.push({ expression, descending });
  }
}

function readSlice(tokens: Tokens): Slice {
  const acceptCount = (keyword: 'LIMIT' | 'OFFSET') => {
    if (!tokens.accept(keyword)) return undefined;
    if (!tokens.is('number') || /\D/.test(tokens.image()))
      throw tokens.unexpected('a whole number without a sign');
    return Number(tokens.take());
  };
  const limit = acceptCount('LIMIT');
  const offset = acceptCount('OFFSET') ?? 0;
  return { offset, limit: limit ?? acceptCount('LIMIT') ?? Infinity };
}

function selectedVariables(columns: readonly Column[]): Variable[] {
  const variables = new Set<Variable>();
  for (const { variable, offset, expression } of columns) {
    if (expression && variables.has(variable))
      throw new SyntaxFault(`${variable} is already selected, so AS cannot set it.`, offset);
    variables.add(variable);
  }
  return [...variables];
}

function sliced(input: Operation, { offset, limit }: Slice): Operation {
  return bounded(offset === 0 && limit === Infinity ? input : { type: 'slice', input, offset, limit });
}
