import { type EncodedTerm, partsOfTriple, TRIPLE } from '../../terms/encoded-term.js';
import { isVariable, type Operation, type TermOrVariable } from '../algebra.js';
import { termsText } from '../plan/plan-text.js';
import type { Context } from '../runtime/context.js';
import { buildTripleTerms } from '../runtime/triple-terms.js';
import {
  byBoundness,
  columnOf,
  keep,
  type Solutions,
  UNBOUND,
  unify,
  withColumn,
} from '../runtime/solutions.js';
import { type Operator, operator } from './operator.js';

/** Takes triple terms apart or puts them together. Precondition: the input binds the term, or all of its parts. */
export function tripleTerm(context: Context, { term, parts }: Operation<'tripleTerm'>): Operator {
  const { terms } = context;
  for (const part of parts) if (!isVariable(part)) terms.declare(part);
  const found = parts.map(() => context.freshVariable('part'));
  const idsAt = (solutions: Solutions, part: TermOrVariable): Int32Array =>
    isVariable(part)
      ? columnOf(solutions, part)
      : new Int32Array(solutions.length).fill(terms.constant(part));

  async function putTogether(solutions: Solutions): Promise<Solutions> {
    const ids = await buildTripleTerms(
      terms,
      parts.map((part) => idsAt(solutions, part)),
    );
    return keep(withColumn(solutions, term, ids), (row) => ids[row] !== UNBOUND);
  }

  async function takeApart(input: Solutions): Promise<Solutions> {
    const column = columnOf(input, term);
    let solutions = keep(input, (row) => terms.kindOf(column[row]) === TRIPLE);
    const triples = ((await terms.termsOf(columnOf(solutions, term))) as EncodedTerm[]).map(partsOfTriple);
    // As columns first, so that all three lose the rows that one of them rules out.
    for (const [at, variable] of found.entries()) {
      solutions = withColumn(solutions, variable, await terms.idsOf(triples.map((triple) => triple[at])));
    }
    parts.forEach((part, at) => {
      const ids = columnOf(solutions, found[at]);
      const rest = withColumn(solutions, found[at], undefined);
      solutions = isVariable(part)
        ? unify(rest, part, ids)
        : keep(rest, (row) => ids[row] === terms.constant(part));
    });
    return solutions;
  }

  return operator(context, 'triple term', {
    async *run(input) {
      for await (const solutions of input) {
        for (const part of byBoundness(solutions, [term]))
          yield await (part.columns.has(term) ? takeApart : putTogether)(part);
      }
    },
    describe: () => ({ detail: `${term} = <<( ${termsText(parts)} )>>` }),
  });
}
