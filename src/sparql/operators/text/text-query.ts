/** Joins solutions with the hits of a text search. Where its arguments have variables, each set of values is one search. */
import type { EncodedTerm } from '../../../terms/encoded-term.js';
import { isVariable, type Operation } from '../../algebra.js';
import { termsText } from '../../plan/plan-text.js';
import type { ActiveGraph, Context } from '../../runtime/context.js';
import { bindsEverywhere, columnOf, gather, type Solutions, UNBOUND } from '../../runtime/solutions.js';
import { variablesIn } from '../../variables.js';
import { type Operator, operator } from '../operator.js';
import { invalidTextQuery, readTextArguments } from './arguments.js';
import { HitJoin, OUTPUTS } from './hit-join.js';

export function textQuery(
  context: Context,
  { outputs, args }: Operation<'textQuery'>,
  graph: ActiveGraph,
): Operator {
  if (outputs.length === 0 || outputs.length > OUTPUTS)
    throw invalidTextQuery(`takes from 1 to ${OUTPUTS} terms before it, not ${outputs.length}`);
  for (const term of outputs) if (!isVariable(term)) context.terms.declare(term);
  const variables = [...variablesIn(args)];
  const joins = new Map<string, HitJoin>();

  async function joinFor(ids: readonly number[]): Promise<HitJoin> {
    const key = ids.join();
    if (!joins.has(key)) {
      const unbound = variables[ids.indexOf(UNBOUND)];
      if (unbound)
        throw invalidTextQuery(`needs a value for ${unbound}, from the option bindings or another pattern`);
      const values = ids.length > 0 ? await context.terms.termsOf(Int32Array.from(ids)) : [];
      const terms = args.map(
        (term) => (isVariable(term) ? values[variables.indexOf(term)] : term) as EncodedTerm,
      );
      joins.set(key, await HitJoin.open(context, readTextArguments(terms), outputs, graph));
    }
    return joins.get(key)!;
  }

  /** The solutions that have the same values for the arguments, with those values. */
  function partsOf(solutions: Solutions): [number[], Solutions][] {
    if (variables.length === 0) return [[[], solutions]];
    const columns = variables.map((variable) => columnOf(solutions, variable));
    const parts = new Map<string, [ids: number[], rows: number[]]>();
    for (let row = 0; row < solutions.length; row++) {
      const ids = columns.map((column) => column[row]);
      if (!parts.get(ids.join())?.[1].push(row)) parts.set(ids.join(), [ids, [row]]);
    }
    return [...parts.values()].map(([ids, rows]) => [ids, gather(solutions, rows)]);
  }

  return operator(context, 'text search', {
    async *run(input) {
      for await (const solutions of input)
        for (const [ids, part] of partsOf(solutions)) yield* (await joinFor(ids)).join(part);
    },
    async fanout(sample) {
      if (!variables.every((variable) => bindsEverywhere(sample, variable))) return Number.MAX_SAFE_INTEGER;
      const { size } = await joinFor(partsOf(sample)[0][0]);
      const isConnected = outputs.some((term, at) =>
        isVariable(term) ? sample.columns.has(term) : at === 0,
      );
      return isConnected ? Math.min(1, size) : size;
    },
    describe: () => ({ detail: `(${termsText(outputs)}) (${termsText(args)})` }),
  });
}
