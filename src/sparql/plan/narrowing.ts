/** Reads from conditions which terms a variable can have at all. The conditions themselves are still checked. */
import type { TermRanges } from '../../dataset/ordered-terms.js';
import { prefixKeys, scaledValueOf, type ValueRange } from '../../storage/index.js';
import {
  type EncodedTerm,
  isIriTerm,
  isLangString,
  isPlainString,
  valueOfTerm,
} from '../../terms/encoded-term.js';
import type { Expression, Variable } from '../algebra.js';

type Narrowing = { readonly variable: Variable } & (
  { readonly terms: readonly EncodedTerm[] } | { readonly ranges: TermRanges }
);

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
  const intervals = new Map<Variable, ValueRange>();
  for (const condition of conditions) {
    const test = asTest(condition);
    if (!test) continue;
    const { name, variable, terms } = test;
    const interval = terms.length === 1 ? intervalOf(name, terms[0]) : undefined;
    const known = intervals.get(variable);
    if (name === 'sameterm' || ((name === '=' || name === 'in') && terms.every(equalsOnlyItself))) {
      narrowings.push({ variable, terms: [...new Set(terms)] });
    } else if (name === 'strstarts' && isPlainString(terms[0])) {
      narrowings.push({ variable, ranges: { keys: prefixKeys(valueOfTerm(terms[0])), values: [] } });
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
  for (const [variable, interval] of intervals)
    narrowings.push({ variable, ranges: { keys: [], values: [interval] } });
  return narrowings;
}

/** A call whose first argument is a variable and whose others are constants, turned round if need be. */
function asTest(
  condition: Expression,
): { name: string; variable: Variable; terms: EncodedTerm[] } | undefined {
  if (condition.type !== 'call' || condition.args.length < 2) return undefined;
  const mirrored = condition.args[0].type === 'constant' ? MIRRORED[condition.name] : undefined;
  const name = mirrored ?? condition.name;
  const [first, ...rest] = mirrored ? condition.args.toReversed() : condition.args;
  const subject =
    name === 'strstarts' && first.type === 'call' && first.name === 'str' ? first.args[0] : first;
  if (subject.type !== 'variable' || !rest.every((argument) => argument.type === 'constant'))
    return undefined;
  return { name, variable: subject.variable, terms: rest.map(({ term }) => term) };
}

function equalsOnlyItself(term: EncodedTerm): boolean {
  return isIriTerm(term) || isPlainString(term) || isLangString(term);
}

/** A date compares only with those of its own datatype, which have a scale to themselves. */
function intervalOf(name: string, term: EncodedTerm): ValueRange | undefined {
  if (!Object.hasOwn(MIRRORED, name)) return undefined;
  const { scale, value } = scaledValueOf(term);
  if (scale === 'other' || (scale === 'number' && !Number.isFinite(Math.fround(value)))) return undefined;
  const slack = scale === 'number' ? Math.abs(value) * FLOAT_ERROR + SMALLEST_FLOAT : 0;
  return {
    scale,
    min: name[0] === '<' ? -Infinity : value - slack,
    max: name[0] === '>' ? Infinity : value + slack,
  };
}
