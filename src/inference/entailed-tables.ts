/** The tables that a call of an inferred reader sees in place of the stored ones. */
import type { Entailment } from '../dataset/entailment.js';
import type { Matching, Pattern } from '../dataset/pattern.js';
import { lookUpConstants } from '../dataset/plan.js';
import { applyChecks, type RowCheck, rowChecks } from '../dataset/row-checks.js';
import { GRAPH } from '../dataset/select-index.js';
import { ANY_FILTER } from '../matchers/filter.js';
import { INDEX_NAMES, type Tables } from '../storage/index.js';
import { EntailedIndex } from './entailed-index.js';
import { revisionWithAxioms } from './read-axioms.js';
import { Reasoner } from './reasoner.js';
import { readStored } from './stored.js';

export async function entailedTables(matching: Matching, maxBytes: number): Promise<Tables> {
  const { tables: stored, task } = matching;
  const revision = await task.race(revisionWithAxioms(stored, maxBytes));
  const { tables, axioms } = revision;
  if (axioms.rows.length === 0) return stored;
  const entailment: Entailment = {
    stored,
    isStored: (predicate) => axioms.isStored(predicate),
    union: (pattern) => build(asOneGraph({ ...matching, tables }, pattern)),
  };

  function build(check?: RowCheck): Tables {
    const reasoner = new Reasoner(axioms, readStored({ tables, task }, check && [check]), { task, maxBytes });
    const quads = { ...revision, reasoner, maxBytes, isUnion: check !== undefined };
    const indexes = INDEX_NAMES.map((name) => [name, new EntailedIndex(quads, name)]);
    return { ...tables, ...Object.fromEntries(indexes), entailment };
  }
  return build();
}

/** Keeps the rows of a pattern's graphs, and moves them all into one of those, so that a chain may cross them. */
function asOneGraph(matching: Matching, { filters, asked }: Pattern): RowCheck {
  const pattern = {
    filters: filters.map((filter, position) => (position === GRAPH ? filter : ANY_FILTER)),
    asked: asked?.filter((position) => position === GRAPH),
  };
  let checks: RowCheck[] | undefined;
  let graph: number | undefined;
  return async (all) => {
    checks ??= rowChecks(matching, {
      pattern,
      constants: await lookUpConstants(matching.tables, pattern),
      sought: [],
    });
    const rows = await applyChecks(checks, all);
    for (let at = GRAPH; at < rows.length; at += 4) rows[at] = graph ??= rows[at];
    return rows;
  };
}
