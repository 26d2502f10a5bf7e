/** Checks of the app's arguments. A misspelt option that was ignored could put data in the wrong place. */
import { describe, isDomNode } from './describe.js';
import { SixfoldError } from './error.js';

export interface OptionRule {
  readonly expected: string;
  accepts(value: unknown): boolean;
}

export const STRING: OptionRule = { expected: 'a string', accepts: (value) => typeof value === 'string' };
export const BOOLEAN: OptionRule = {
  expected: 'true or false',
  accepts: (value) => typeof value === 'boolean',
};
export const FUNCTION: OptionRule = {
  expected: 'a function',
  accepts: (value) => typeof value === 'function',
};
export const AMOUNT: OptionRule = {
  expected: 'a number from 0 up',
  accepts: (value) => typeof value === 'number' && value >= 0,
};
export const RECORD: OptionRule = {
  expected: 'a plain object',
  accepts: (value) =>
    typeof value === 'object' && value !== null && !(Symbol.iterator in value || isDomNode(value)),
};
export const SIGNAL: OptionRule = {
  expected: 'an AbortSignal',
  accepts: (value) => typeof (value as AbortSignal | null)?.addEventListener === 'function',
};
/** For a value that is checked where it is used. */
export const CHECKED_LATER: OptionRule = { expected: 'anything', accepts: () => true };

export function choice(...values: string[]): OptionRule {
  return {
    expected: values.map((value) => `"${value}"`).join(' or '),
    accepts: (value) => values.includes(value as string),
  };
}

/** Throws `INVALID_ARGUMENT` for an unknown option or a wrong value. An undefined value counts as not given. */
export function checkOptions<T extends object>(
  owner: string,
  options: T,
  rules: Record<keyof T, OptionRule>,
): void {
  if (!RECORD.accepts(options))
    throw invalid(`The options of ${owner} must be an object, not ${describe(options)}.`);
  // A class's getters are read as options too, and only what is a primitive value is sure to reach the worker.
  const inherited = Object.keys(rules)
    .filter((name) => !Object.hasOwn(options, name))
    .map((name): [string, unknown] => [name, options[name as keyof T]])
    .filter(([, value]) => Object(value) === value || typeof value === 'symbol');
  for (const [name, value] of [...Object.entries(options), ...inherited]) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      throw invalid(`${owner} has no option "${name}". It has ${Object.keys(rules).join(', ')}.`);
    }
    const { accepts, expected } = rules[name as keyof T];
    if (!accepts(value)) throw invalid(`The option ${name} must be ${expected}, not ${describe(value)}.`);
  }
}

function invalid(message: string): SixfoldError {
  return new SixfoldError('INVALID_ARGUMENT', message);
}

export function checkStoreName(name: unknown): void {
  if (typeof name === 'string' && name !== '') return;
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    `A store's name must be a string that is not empty, not ${describe(name)}.`,
  );
}
