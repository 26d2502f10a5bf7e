import { excerpt } from '../../errors/describe.js';
import { hasCode, SixfoldError } from '../../errors/error.js';
import { type EncodedTerm, isIriTerm, valueOfTerm } from '../../terms/encoded-term.js';
import { isVariable, type Operation } from '../algebra.js';
import { termsText } from '../plan/plan-text.js';
import type { Context } from '../runtime/context.js';
import { columnOf, keep, type Solutions, UNIT } from '../runtime/solutions.js';
import { hashJoiner } from './joins/hash-join.js';
import { type Operator, operator } from './operator.js';
import { solutionsOf } from './values.js';

/** Nothing is known of an endpoint, so the planner leaves it for last. */
const UNKNOWN_SIZE = 1e9;

/** SERVICE. Each endpoint is asked once, for the pattern as it is written. */
export function service(
  context: Context,
  { endpoint, silent, prologue, pattern, variables }: Operation<'service'>,
): Operator {
  const joiners = new Map<EncodedTerm | undefined, ReturnType<typeof hashJoiner>>();

  async function* ask(service: EncodedTerm | undefined): AsyncGenerator<Solutions> {
    try {
      if (service === undefined || !isIriTerm(service)) {
        throw new SixfoldError(
          'INVALID_ARGUMENT',
          `The endpoint ${excerpt(termsText([endpoint]))} of SERVICE is not an IRI.`,
        );
      }
      const { queryService } =
        await context.settings.feature<typeof import('../service/feature.js')>('service');
      const query = `${prologue} SELECT * WHERE { ${pattern} }`;
      const count = `${prologue} SELECT (COUNT(*) AS ?__count) WHERE { ${pattern} }`;
      const charge = (bytes: number): void => context.budget.charge(bytes);
      const table = await queryService(context.settings.fetcher, valueOfTerm(service), query, charge, count);
      const places = variables.map((variable) => table.variables.indexOf(variable.slice(1)));
      yield* solutionsOf(context, {
        variables,
        rows: table.rows.map((row) => places.map((place) => row[place])),
      });
    } catch (error) {
      if (!silent || !(hasCode(error, 'NETWORK') || hasCode(error, 'INVALID_ARGUMENT'))) throw error;
      yield UNIT;
    }
  }

  function join(service: EncodedTerm | undefined, solutions: Solutions): AsyncGenerator<Solutions> {
    if (!joiners.has(service))
      joiners.set(
        service,
        hashJoiner(context, () => ask(service)),
      );
    return joiners.get(service)!(solutions);
  }

  return operator(context, 'service', {
    async *run(input) {
      for await (const solutions of input) {
        if (!isVariable(endpoint)) {
          yield* join(endpoint, solutions);
          continue;
        }
        const services = await context.terms.termsOf(columnOf(solutions, endpoint));
        for (const service of new Set(services))
          yield* join(
            service,
            keep(solutions, (row) => services[row] === service),
          );
      }
    },
    fanout: () => UNKNOWN_SIZE,
    describe: () => ({ detail: termsText([endpoint]) }),
  });
}
