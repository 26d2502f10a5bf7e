/** The block of data after VALUES. */
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { Operation, Variable } from '../algebra.js';
import { SyntaxFault } from './checks/fault.js';
import type { ParserState } from './parser-state.js';
import { acceptConstant, acceptVariable, fail, readIri, readPredicate, tripleTerm } from './terms.js';

type DataRow = (EncodedTerm | undefined)[];

const WRONG_LENGTH = 'Each row of VALUES needs one value for each variable.';

export function readValues(state: ParserState): Operation<'values'> {
  const { tokens } = state;
  const single = acceptVariable(state);
  const variables = single ? [single] : readVariables(state);
  const rows: DataRow[] = [];
  tokens.expect('{');
  while (!tokens.accept('}')) rows.push(single ? [readValue(state, '}')] : readRow(state, variables.length));
  return { type: 'values', variables, rows };
}

function readVariables(state: ParserState): Variable[] {
  const { tokens } = state;
  if (tokens.accept('()')) return [];
  tokens.expect('(', 'a variable or "("');
  const variables = new Set<Variable>();
  while (!tokens.accept(')')) {
    const { start } = tokens;
    const variable = acceptVariable(state) ?? fail(state, '")" or a variable');
    if (variables.has(variable)) throw new SyntaxFault(`VALUES lists ${variable} twice.`, start);
    variables.add(variable);
  }
  return [...variables];
}

function readRow(state: ParserState, length: number): DataRow {
  const { tokens } = state;
  const row: DataRow = [];
  if (!tokens.is('()')) {
    tokens.expect('(', '"}" or a row in "(" and ")"');
    while (!tokens.is(')')) {
      const { start } = tokens;
      if (row.push(readValue(state, ')')) > length) throw new SyntaxFault(WRONG_LENGTH, start);
    }
  }
  if (row.length < length) throw tokens.fault(WRONG_LENGTH);
  tokens.advance();
  return row;
}

function readValue(state: ParserState, closer: '}' | ')'): EncodedTerm | undefined {
  if (state.tokens.accept('UNDEF')) return undefined;
  return acceptData(state) ?? fail(state, `"${closer}" or an IRI or a literal or UNDEF`);
}

function acceptData(state: ParserState): EncodedTerm | undefined {
  const { tokens } = state;
  if (!tokens.accept('<<(')) return acceptConstant(state);
  const subject = readIri(state);
  const predicate = readPredicate(state, 'an IRI or "a"');
  const object = acceptData(state) ?? fail(state, 'an IRI or a literal');
  tokens.expect(')>>');
  return tripleTerm(subject, predicate, object);
}
