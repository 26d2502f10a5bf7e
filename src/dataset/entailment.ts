/** Tables whose six indexes also have the quads that the store's axioms entail. Their counts are only estimates. */
import type { Tables } from '../storage/index.js';
import type { Pattern } from './pattern.js';

export interface Entailment {
  readonly stored: Tables;
  /** Whether a predicate has only stored quads. If so, its counts and its order by value hold. */
  isStored(predicate: number): boolean;
  /** The tables for reading the pattern's graphs as one, where triples of different graphs entail more together. */
  union(pattern: Pattern): Tables;
}

export function entailmentOf(tables: Tables): Entailment | undefined {
  return (tables as { entailment?: Entailment }).entailment;
}

/** Whether the predicates, by default all, have only stored quads. */
export function areStored(tables: Tables, predicates?: ArrayLike<number>): boolean {
  const entailment = entailmentOf(tables);
  return !entailment || Boolean(predicates && Array.from(predicates).every(entailment.isStored));
}

export function storedTables(tables: Tables): Tables {
  return entailmentOf(tables)?.stored ?? tables;
}
