/** Running an operator on a batch while keeping track of which solution each result came from. */
import type { Variable } from '../../algebra.js';
import { type Solutions, withColumn } from '../../runtime/solutions.js';

/** The batch with each solution's place as the value of `tag`. */
export function tagged(solutions: Solutions, tag: Variable): Solutions {
  return withColumn(
    solutions,
    tag,
    new Int32Array(solutions.length).map((_, row) => row),
  );
}

/** For each solution, 1 if `join` gives anything for it. It stops once all have a result. */
export async function findMatched(
  solutions: Solutions,
  tag: Variable,
  join: (input: Solutions) => AsyncIterable<Solutions>,
): Promise<Uint8Array> {
  const matched = new Uint8Array(solutions.length);
  let missing = solutions.length;
  for await (const { columns } of join(tagged(solutions, tag))) {
    for (const row of columns.get(tag)!) {
      missing -= 1 - matched[row];
      matched[row] = 1;
    }
    if (missing === 0) break;
  }
  return matched;
}

/**
 * Inside EXISTS, the variables of the solution under test act as constants, whatever the nesting. Each keeps a copy
 * of its value under this name.
 */
export function outerCopy(variable: Variable): Variable {
  return `?.outer${variable}`;
}
