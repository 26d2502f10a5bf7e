/** Expressions: operators, calls and aggregates. */
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { Aggregate, Expression, Variable } from '../algebra.js';
import { bounded } from './checks/depth.js';
import { type Arity, arityOf } from './lexer/keywords.js';
import type { ParserState } from './parser-state.js';
import {
  acceptConstant,
  fail,
  numberTerm,
  readIri,
  readPredicate,
  readString,
  readVariable,
  tripleTerm,
} from './terms.js';
import type { Tokens } from './lexer/tokens.js';

/**
 * A variable or an aggregate in SELECT, HAVING or ORDER BY. What it stands for depends on clauses that may come later,
 * so `node.variable` is settled at the end of the query.
 */
export interface Reference {
  readonly node: { readonly type: 'variable'; variable: Variable };
  readonly offset: number;
  readonly aggregate?: Omit<Aggregate, 'variable'>;
}

const OR = 1;
const AND = 2;
const COMPARISON = 3;
const SUM = 4;
const PRODUCT = 5;

const AGGREGATES = ['COUNT', 'SUM', 'AVG', 'MIN', 'MAX', 'SAMPLE', 'GROUP_CONCAT'];

/** Undefined where there is no condition. */
export function allOf(conditions: Expression[]): Expression | undefined {
  return conditions.length > 1 ? call('&&', conditions) : conditions[0];
}

export class ExpressionParser {
  private readonly tokens: Tokens;

  /** Aggregates are allowed only where there is a list of `references` to note them in. */
  constructor(
    private readonly state: ParserState,
    private readonly references?: Reference[],
  ) {
    this.tokens = state.tokens;
  }

  read(): Expression {
    return this.readOperators(this.readUnary(), OR);
  }

  readBracketed(): Expression {
    this.tokens.expect('(');
    const expression = this.read();
    this.tokens.expect(')', '")" or an operator');
    return expression;
  }

  /** An expression in brackets, or a call. */
  acceptConstraint(): Expression | undefined {
    if (this.tokens.is('(')) return this.readBracketed();
    const iri = this.state.prologue.acceptIri();
    return iri ? this.readCustomCall(iri) : this.acceptBuiltIn();
  }

  acceptVariable(): Expression | undefined {
    return this.tokens.is('variable') ? this.readVariable() : undefined;
  }

  private readVariable(): Expression {
    const { variable, offset } = readVariable(this.state);
    const node: Reference['node'] = { type: 'variable', variable };
    this.references?.push({ node, offset });
    return node;
  }

  /** Applies to `left` the operators ahead whose precedence is at least `lowest`. */
  private readOperators(left: Expression, lowest: number): Expression {
    const { tokens } = this;
    let highest = PRODUCT;
    for (let precedence; (precedence = precedenceOf(tokens)) >= lowest;) {
      if (precedence > highest) throw tokens.unexpected('"&&" or "||" after a comparison');
      left = this.readOperator(left, precedence);
      highest = precedence === COMPARISON ? AND : precedence;
    }
    return left;
  }

  private readOperator(left: Expression, precedence: number): Expression {
    const { tokens } = this;
    const { kind } = tokens;
    const image = tokens.take();
    if (kind === 'NOT' || kind === 'IN') {
      if (kind === 'NOT') tokens.expect('IN');
      return call(kind === 'IN' ? 'in' : 'notin', [left, ...this.readArguments()]);
    }
    // After an operand, the token `-1` is a subtraction.
    if (kind === 'number')
      return call(image[0], [left, this.readOperators(constant(numberTerm(image.slice(1))), PRODUCT)]);
    const readOperand = () => this.readOperators(this.readUnary(), precedence + 1);
    if (precedence > AND) return call(image, [left, readOperand()]);
    // One call for a whole run keeps a long list of alternatives flat.
    const args = left.type === 'call' && left.name === image ? [...left.args] : [left];
    do args.push(readOperand());
    while (tokens.accept(kind));
    return call(image, args);
  }

  private readUnary(): Expression {
    const { tokens } = this;
    let negations = 0;
    while (tokens.accept('!')) tokens.checkNesting(negations++);
    const sign = tokens.accept('+') ? 'uplus' : tokens.accept('-') ? 'uminus' : undefined;
    let expression = this.readPrimary();
    if (sign) expression = call(sign, [expression]);
    for (; negations > 0; negations--) expression = call('!', [expression]);
    return expression;
  }

  private readPrimary(): Expression {
    const { state, tokens } = this;
    if (tokens.is('(')) return this.readBracketed();
    const iri = state.prologue.acceptIri();
    if (iri) return tokens.is('(') || tokens.is('()') ? this.readCustomCall(iri) : constant(iri);
    return this.acceptTerm() ?? this.acceptBuiltIn() ?? fail(state, 'an expression');
  }

  private acceptTerm(): Expression | undefined {
    const { state, tokens } = this;
    if (!tokens.accept('<<(')) {
      const term = acceptConstant(state);
      return term ? constant(term) : this.acceptVariable();
    }
    const subject = this.acceptVariable() ?? constant(readIri(state, 'a variable or an IRI'));
    const predicate = this.acceptVariable() ?? constant(readPredicate(state, 'a variable or an IRI or "a"'));
    const object = this.acceptTerm() ?? fail(state, 'a variable or an IRI or a literal');
    tokens.expect(')>>');
    return subject.type === 'constant' && predicate.type === 'constant' && object.type === 'constant'
      ? constant(tripleTerm(subject.term, predicate.term, object.term))
      : call('triple', [subject, predicate, object]);
  }

  private acceptBuiltIn(): Expression | undefined {
    const { state, tokens } = this;
    const { kind } = tokens;
    if (kind === 'NOT' || kind === 'EXISTS') {
      tokens.accept('NOT');
      tokens.expect('EXISTS');
      const exists: Expression = { type: 'exists', pattern: state.readGroup(state) };
      return kind === 'NOT' ? call('!', [exists]) : exists;
    }
    if (AGGREGATES.includes(kind)) return this.readAggregate();
    const arity = arityOf(kind);
    if (!arity) return undefined;
    tokens.advance();
    if (kind !== 'BOUND') return call(kind.toLowerCase(), this.readArguments(kind, arity));
    tokens.expect('(', '"(" and a variable');
    const variable = this.readVariable();
    tokens.expect(')');
    return call('bound', [variable]);
  }

  private readArguments(name = '', [fewest, most]: Arity = [0, Infinity]): Expression[] {
    const { tokens } = this;
    const wrongCount = (expected: string) => {
      const count = fewest === most ? most : `${fewest} or ${most}`;
      return tokens.unexpected(`${expected}, as ${name} takes ${count} argument${count === 1 ? '' : 's'}`);
    };
    if (tokens.is('()') && fewest > 0) throw wrongCount('an expression in the brackets');
    if (tokens.accept('()')) return [];
    tokens.expect('(');
    if (most === 0) throw wrongCount('")"');
    const args = [this.read()];
    while (args.length < most && tokens.accept(',')) args.push(this.read());
    if (args.length < fewest) throw wrongCount('","');
    if (tokens.is(',')) throw wrongCount('")"');
    tokens.expect(')', args.length < most ? '")" or ","' : undefined);
    return args;
  }

  private readCustomCall(iri: EncodedTerm): Expression {
    const { tokens } = this;
    const args: Expression[] = [];
    if (tokens.accept('()')) return call(iri, args);
    tokens.expect('(');
    // DISTINCT makes it a custom aggregate. None is known, so it is an error when evaluated, as any unknown function.
    if (tokens.is('DISTINCT') && !this.references)
      throw tokens.fault('DISTINCT makes this call an aggregate, and none is allowed here.');
    tokens.accept('DISTINCT');
    do args.push(this.read());
    while (tokens.accept(','));
    tokens.expect(')', '")" or ","');
    return call(iri, args);
  }

  private readAggregate(): Expression {
    const { tokens, references } = this;
    const offset = tokens.start;
    if (!references)
      throw tokens.fault(
        'Aggregates are only allowed in SELECT, HAVING and ORDER BY, and not inside one another.',
      );
    const name = tokens.take().toLowerCase() as Aggregate['name'];
    tokens.expect('(', name === 'count' ? '"(" and "*" or an expression' : '"(" and an expression');
    const aggregate = {
      name,
      distinct: tokens.accept('DISTINCT'),
      ...(!(name === 'count' && tokens.accept('*')) && {
        expression: new ExpressionParser(this.state).read(),
      }),
      ...(name === 'group_concat' && { separator: readSeparator(tokens) }),
    };
    tokens.expect(')');
    const node: Reference['node'] = { type: 'variable', variable: '?.' };
    references.push({ node, offset, aggregate });
    return node;
  }
}

function readSeparator(tokens: Tokens): string {
  if (tokens.is(',')) throw tokens.unexpected('")" or "; SEPARATOR ="');
  if (!tokens.accept(';')) return ' ';
  tokens.expect('SEPARATOR');
  tokens.expect('=');
  return readString(tokens);
}

/** 0 where the token is no infix operator. */
function precedenceOf({ kind, text, start }: Tokens): number {
  switch (kind === 'number' ? text[start] : kind) {
    case '||':
      return OR;
    case '&&':
      return AND;
    case '=':
    case '!=':
    case '<':
    case '>':
    case '<=':
    case '>=':
    case 'IN':
    case 'NOT':
      return COMPARISON;
    case '+':
    case '-':
      return SUM;
    case '*':
    case '/':
      return PRODUCT;
    default:
      return 0;
  }
}

function constant(term: EncodedTerm): Expression {
  return { type: 'constant', term };
}

function call(name: string, args: Expression[]): Expression {
  return bounded({ type: 'call', name, args });
}
