/**
 * Which entailed quads can come or go with some stored ones. Apart from axioms, every rule but that of chains has one
 * premise. So these are what the changed quads entail by themselves, and whatever the chains that they are in do.
 */
import { lookUp, makeId, NO_ID, readBatch, SERIAL_MASK, type Tables } from '../storage/index.js';
import type { Task } from '../tasks/task.js';
import type { Batch } from '../terms/batch.js';
import { type EncodedTerm, kindOfTerm } from '../terms/encoded-term.js';
import { propertyOf } from './axioms.js';
import { isWellFormed } from './entailed-index.js';
import { ANY_QUAD, emitRows } from './goal.js';
import { QuadSet } from './quad-set.js';
import { findAxioms, revisionWithAxioms } from './read-axioms.js';
import { Reasoner } from './reasoner.js';
import { VOCABULARY_TERMS } from './vocabulary.js';

interface Consequences {
  readonly quads: Batch;
  /** Any quad of these may have changed too. */
  readonly predicates: readonly EncodedTerm[];
}

/** `stored` are the tables after the change. Undefined if anything may have changed, as it may with an axiom. */
export async function consequencesOf(
  stored: Tables,
  changed: Batch,
  task: Task,
  maxBytes: number,
): Promise<Consequences | undefined> {
  if (changed.cells.length === 0) return { quads: changed, predicates: [] };
  const { tables, axioms } = await revisionWithAxioms(stored, maxBytes);
  // The terms of a removed quad may have left the dictionary with it.
  const gone = new Map<number, number>();
  const ids = (await lookUp(tables, changed.terms)).map((id, at) => {
    if (id !== NO_ID) return id;
    const own = makeId(kindOfTerm(changed.terms[at]), SERIAL_MASK - at);
    gone.set(own, ~at);
    return own;
  });
  if (changed.terms.some((term, at) => gone.has(ids[at]) && VOCABULARY_TERMS.includes(term)))
    return undefined;

  const rows = changed.cells.map((cell) => ids[cell]);
  const reasoner = new Reasoner(axioms, async (goal, emit) => emitRows(rows, goal, emit), { task, maxBytes });
  if ((await findAxioms(reasoner, axioms.vocabulary, maxBytes)).length > 0) return undefined;

  const quads = new QuadSet(maxBytes);
  const chains = new Set<number>();
  await reasoner.find(
    ANY_QUAD,
    (subject, predicate, object, graph) => {
      if (axioms.transitive.has(predicate)) chains.add(predicate);
      if (isWellFormed(subject, predicate)) quads.add(subject, predicate, object, graph);
    },
    { chains: true },
  );
  const predicates = axioms.roles.allUp(chains).map(propertyOf);
  if (predicates.some((id) => Object.values(axioms.vocabulary).includes(id))) return undefined;

  const read = (cells: Int32Array): Promise<Batch> =>
    readBatch(
      tables,
      cells.map((id) => gone.get(id) ?? id),
      (id) => changed.terms[~id],
    );
  return {
    quads: await read(quads.sorted().cells),
    predicates: (await read(Int32Array.from(predicates))).terms,
  };
}
