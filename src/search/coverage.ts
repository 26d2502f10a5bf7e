/** Which literals belong in the index: the objects of the quads that have an indexed predicate. */
import { distinctTerms } from '../dataset/distinct-terms.js';
import { countRanges } from '../dataset/index-reads.js';
import { builtInMatching } from '../dataset/pattern.js';
import { seekRanges } from '../dataset/seeks.js';
import { OBJECT } from '../dataset/select-index.js';
import { ANY_FILTER, type Filter } from '../matchers/filter.js';
import {
  IdNumbering,
  IdSet,
  kindOfId,
  leadingRanges,
  lookUp,
  NO_ID,
  type Tables,
  type Tuples,
} from '../storage/index.js';
import type { Task } from '../tasks/task.js';
import { LITERAL } from '../terms/encoded-term.js';
import type { IndexDefinition } from './settings.js';

export function predicateFilter({ predicates }: IndexDefinition): Filter {
  return predicates ? { op: 'terms', terms: predicates } : ANY_FILTER;
}

/** The ids of the indexed predicates that the store has; undefined if all are indexed. */
export async function predicateIds(
  tables: Tables,
  { predicates }: IndexDefinition,
): Promise<Set<number> | undefined> {
  return predicates && new Set((await lookUp(tables, predicates)).filter((id) => id !== NO_ID));
}

export async function allCovered(tables: Tables, task: Task, definition: IndexDefinition): Promise<IdSet> {
  const filters: Filter[] = [ANY_FILTER, predicateFilter(definition), ANY_FILTER, ANY_FILTER];
  const literals = new IdSet();
  for await (const ids of distinctTerms(builtInMatching({ tables, task }), { filters }, OBJECT)) {
    for (const id of ids) if (kindOfId(id) === LITERAL) literals.add(id);
  }
  return literals;
}

/** The sorted, distinct literals that some quads cover. */
export function coveredBy({ cells }: Tuples, predicates: ReadonlySet<number> | undefined): Int32Array {
  const literals = new IdNumbering();
  for (let at = 0; at < cells.length; at += 4) {
    const object = cells[at + OBJECT];
    if (kindOfId(object) === LITERAL && (predicates?.has(cells[at + 1]) ?? true)) literals.add(object);
  }
  return literals.sortedIds();
}

/** Those of some sorted literals that no quad of the store covers. */
export async function uncovered(
  tables: Tables,
  task: Task,
  literals: Int32Array,
  predicates: ReadonlySet<number> | undefined,
): Promise<Int32Array> {
  for (const predicate of predicates ?? [undefined]) {
    const counts = await (predicate === undefined
      ? countRanges(tables, 'OSPG', leadingRanges(literals))
      : countRanges(
          tables,
          'POSG',
          seekRanges('POSG', [undefined, Int32Array.of(predicate), literals, undefined]),
        ));
    literals = literals.filter((_, at) => counts[at] === 0);
    if (literals.length === 0) break;
    await task.pace();
  }
  return literals;
}
