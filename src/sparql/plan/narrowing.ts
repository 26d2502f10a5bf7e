/** Reads from conditions which terms a variable can have at all. The conditions themselves are still checked. */
import { type KeyRange, prefixKeys, type Scale, valueKeys } from '../../storage/dictionary/term-key.js';
import { type Code, IRI, kindOfCode, valueOfCode } from '../../terms/code.js';
import { instantOfCode } from '../../terms/instant.js';
import { numericOfCode } from '../../terms/numeric.js';
import type { Expression, Variable } from '../algebra.js';

type Narrowing = { readonly variable: Variable } & (
  { readonly codes: readonly Code[] } | { readonly ranges: readonly KeyRange[] }
);

interface Interval {
  readonly scale: Scale;
  readonly min: number;
  readonly max: number;
}

/** A comparison with an `xsd:float` rounds the other side to single precision, so bounds are widened by this much. */
const FLOAT_ERROR = 2 ** -22;
const SMALLEST_FLOAT = 2 ** -148;

const MIRRORED: Partial<Record<string, string>> = {
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
  '=': '=',
  sameterm: 'sameterm',
};

export function narrowingsOf(conditions: readonly Expression[]): Narrowing[] {
  const narrowings: Narrowing[] = [];
  const intervals = new Map<Variable, Interval>();
  for (const condition of conditions) {
    const test = asTest(condition);
    if (!test) continue;
    const { name, variable, codes } = test;
    const interval = codes.length === 1 ? intervalOf(name, codes[0]) : undefined;
    const known = intervals.get(variable);
    if (name === 'sameterm' || ((name === '=' || name === 'in') && codes.every(equalsOnlyItself))) {
      narrowings.push({ variable, codes: [...new Set(codes)] });
    } else if (name === 'strstarts' && codes[0][0] === '"') {
      narrowings.push({ variable, ranges: prefixKeys(valueOfCode(codes[0])).ranges });
    } else if (interval && known?.scale === interval.scale) {
      intervals.set(variable, {
        ...known,
        min: Math.max(known.min, interval.min),
        max: Math.min(known.max, interval.max),
      });
    } else if (interval) {
      intervals.set(variable, interval);
    }
  }
  for (const [variable, { scale, min, max }] of intervals) {
    narrowings.push({ variable, ranges: min > max ? [] : [valueKeys(scale, min, max)] });
  }
  return narrowings;
}

/** A call whose first argument is a variable and whose others are constants, turned round if need be. */
function asTest(condition: Expression): { name: string; variable: Variable; codes: Code[] } | undefined {
  if (condition.type !== 'call' || condition.args.length < 2) return undefined;
  const mirrored = condition.args[0].type === 'constant' ? MIRRORED[condition.name] : undefined;
  const name = mirrored ?? condition.name;
  const [first, ...rest] = mirrored ? condition.args.toReversed() : condition.args;
  const subject =
    name === 'strstarts' && first.type === 'call' && first.name === 'str' ? first.args[0] : first;
  if (subject.type !== 'variable' || !rest.every((argument) => argument.type === 'constant'))
    return undefined;
  return { name, variable: subject.variable, codes: rest.map(({ code }) => code) };
}

function equalsOnlyItself(code: Code): boolean {
  return kindOfCode(code) === IRI || code[0] === '"' || code[0] === '@';
}

function intervalOf(name: string, code: Code): Interval | undefined {
  if (!Object.hasOwn(MIRRORED, name)) return undefined;
  const number = numericOfCode(code)?.approximate;
  const value = number ?? instantOfCode(code);
  if (value === undefined || !Number.isFinite(Math.fround(value))) return undefined;
  const slack = number === undefined ? 1 : Math.abs(value) * FLOAT_ERROR + SMALLEST_FLOAT;
  return {
    scale: number === undefined ? 'instant' : 'number',
    min: name[0] === '<' ? -Infinity : value - slack,
    max: name[0] === '>' ? Infinity : value + slack,
  };
}
