/** What an expression compiles to, and how a function is defined. */
import type { Value } from './value.js';

/** One object for each run of a query. */
export interface Environment {
  readonly now: Date;
  readonly baseIri?: string;
  /** A serial number of the current solution. `BNODE` gives one node for each string and each such number. */
  solution: number;
  /** Set before the first evaluation, if some expression `needsHashes`. */
  hashes?: typeof import('../hashes/feature.js');
}

/** Undefined is unbound. */
export type ValueRow = readonly (Value | undefined)[];

/** Undefined is an evaluation error. It throws only `LIMIT`, and for an unsupported regular expression. */
export type Evaluator = (row: ValueRow) => Value | undefined;

/** Compiles one call of a function. `areConstant` says of each argument whether it is the same for every row. */
export type FunctionDefinition = (
  args: readonly Evaluator[],
  environment: Environment,
  areConstant?: readonly boolean[],
) => Evaluator;

/** Definitions by their names in the algebra. */
export type Family = Record<string, FunctionDefinition>;

export const FAIL: Evaluator = () => undefined;

/** A function of one argument, which fails if that does. */
export function unary(apply: (a: Value) => Value | undefined): FunctionDefinition {
  return (args) => {
    if (args.length !== 1) return FAIL;
    const [first] = args;
    return (row) => {
      const a = first(row);
      return a && apply(a);
    };
  };
}

/** A function of two arguments, which fails if either does. */
export function binary(apply: (a: Value, b: Value) => Value | undefined): FunctionDefinition {
  return (args) => {
    if (args.length !== 2) return FAIL;
    const [first, second] = args;
    return (row) => {
      const a = first(row);
      const b = a && second(row);
      return b && apply(a, b);
    };
  };
}

/** A function of `least` to `most` arguments, which fails if any does. */
export function variadic(
  least: number,
  most: number,
  apply: (values: Value[]) => Value | undefined,
): FunctionDefinition {
  return (args) => {
    if (args.length < least || args.length > most) return FAIL;
    return (row) => {
      const values: Value[] = [];
      for (const arg of args) {
        const value = arg(row);
        if (!value) return undefined;
        values.push(value);
      }
      return apply(values);
    };
  };
}
