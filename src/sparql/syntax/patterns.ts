/** Group graph patterns (section 18.2.2.6). */
import type { Expression, Operation } from '../algebra.js';
import { alwaysBound } from '../variables.js';
import { BasicPattern } from './basic-pattern.js';
import { filtered, joinOf } from './combine.js';
import { bounded } from './checks/depth.js';
import { allOf, ExpressionParser } from './expressions.js';
import type { ParserState } from './parser-state.js';
import { readSelectBody, readSelection } from './solutions.js';
import { fail, readIriOrVariable, readVariable } from './terms.js';
import { withTextQueries } from './text-query.js';
import { AFTER_TRIPLE, TripleParser } from './triples.js';
import { readValues } from './values.js';
import { GrowingScope } from './checks/variable-scope.js';

export function readGroup(state: ParserState): Operation {
  return filtered(...readParts(state));
}

/** A group apart from its own filters, which an OPTIONAL takes as its condition. */
function readParts(state: ParserState): [Operation, Expression | undefined] {
  const { tokens, scope } = state;
  tokens.expect('{');
  if (tokens.accept('SELECT')) {
    const { where } = readSelectBody(state, readSelection(state));
    tokens.expect('}');
    return [where, undefined];
  }

  /** Identifies the current basic graph pattern. */
  let owner = {};
  const checkLabel = (label: string) => {
    if ((scope.labelOwners.get(label) ?? owner) !== owner)
      throw tokens.fault('A blank node label cannot be shared by two basic graph patterns; use a variable.');
    scope.labelOwners.set(label, owner);
  };
  const pattern = new BasicPattern(scope);
  const triples = new TripleParser(state, { checkLabel }, pattern);
  const bound = new GrowingScope();
  const conditions: Expression[] = [];
  let joined: Operation[] = [];
  for (;;) {
    const { start } = tokens;
    const lacksDot = triples.readBlock();
    if (tokens.start > start) joined.push(withTextQueries(pattern.takeJoin()));
    if (tokens.accept('}')) return [joinOf(joined), allOf(conditions)];
    if (tokens.accept('FILTER')) {
      conditions.push(new ExpressionParser(state).acceptConstraint() ?? fail(state, '"(" or a function'));
    } else {
      if (tokens.is('OPTIONAL') || tokens.is('MINUS') || tokens.is('BIND'))
        joined = [bounded(readApplied(state, joinOf(joined), bound))];
      else joined.push(bounded(readOperand(state, lacksDot)));
      // Anything but a filter ends a basic graph pattern.
      owner = {};
    }
    tokens.accept('.');
  }
}

/** OPTIONAL, MINUS or BIND, which apply to all that is before them in the group. */
function readApplied(state: ParserState, left: Operation, bound: GrowingScope): Operation {
  const { tokens } = state;
  if (tokens.accept('MINUS')) return { type: 'minus', left, right: readGroup(state) };
  if (tokens.accept('OPTIONAL')) {
    const [right, condition] = readParts(state);
    return { type: 'leftJoin', left, right, ...(condition && { condition }) };
  }
  tokens.expect('BIND');
  tokens.expect('(');
  const expression = new ExpressionParser(state).read();
  tokens.expect('AS');
  const extended = bound.extend(left, expression, readVariable(state));
  tokens.expect(')');
  return extended;
}

function readOperand(state: ParserState, lacksDot: boolean): Operation {
  const { tokens } = state;
  if (tokens.accept('GRAPH'))
    return { type: 'graph', name: readIriOrVariable(state), input: readGroup(state) };
  if (tokens.accept('VALUES')) return readValues(state);
  if (tokens.accept('SERVICE')) return readService(state);
  if (tokens.is('SELECT')) throw tokens.unexpected('"{" before it, as a subquery needs braces of its own');
  if (tokens.is('UNION')) throw tokens.unexpected('a group in braces before it');
  if (!tokens.is('{'))
    throw tokens.unexpected(lacksDot ? AFTER_TRIPLE : '"}" or a triple or a keyword such as FILTER');
  const inputs = [readGroup(state)];
  while (tokens.accept('UNION')) inputs.push(readGroup(state));
  return inputs.length > 1 ? { type: 'union', inputs } : inputs[0];
}

function readService(state: ParserState): Operation {
  const { tokens, scope, prologue } = state;
  const silent = tokens.accept('SILENT');
  const endpoint = readIriOrVariable(state);
  const afterBrace = tokens.end;
  const group = readGroup(state);
  const variables = scope.visibleIn(group);
  const certain = variables.filter((variable) => alwaysBound(group).has(variable));
  const pattern = tokens.text.slice(afterBrace, tokens.previousEnd - 1);
  return { type: 'service', endpoint, silent, prologue: prologue.toText(), pattern, variables, certain };
}
