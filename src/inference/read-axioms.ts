/** Reads a revision's axioms, once. */
import { NO_ID, type Tables } from '../storage/index.js';
import { Task } from '../tasks/task.js';
import { Axioms } from './axioms.js';
import { sortedIds } from './goal.js';
import { QuadSet } from './quad-set.js';
import { Reasoner, type Skipped } from './reasoner.js';
import { readStored } from './stored.js';
import { readVocabulary, type Vocabulary } from './vocabulary.js';

export interface Revision {
  /** The stored ones, with every predicate that may be entailed in their dictionary. */
  readonly tables: Tables;
  readonly axioms: Axioms;
}

const revisions = new WeakMap<Tables, Promise<Revision>>();

/** Most commits change no axiom, so the closures worked out for one revision serve the next. The latest is first. */
let recent: Axioms[] = [];
const MAX_RECENT = 4;

/** Calls share the work, so it has a task of its own. */
export function revisionWithAxioms(stored: Tables, maxBytes: number): Promise<Revision> {
  let revision = revisions.get(stored);
  if (!revision) {
    revisions.set(stored, (revision = read(stored, maxBytes)));
    revision.catch(() => revisions.delete(stored));
  }
  return revision;
}

/** An axiom may be entailed itself, by a subproperty of `rdfs:subClassOf` for one. So it reads until none is new. */
async function read(stored: Tables, maxBytes: number): Promise<Revision> {
  const { tables, vocabulary } = await readVocabulary(stored);
  const task = new Task();
  for (let axioms = axiomsOf(vocabulary, new Int32Array(0)); ;) {
    const reasoner = new Reasoner(axioms, readStored({ tables, task }), { task, maxBytes });
    const rows = await findAxioms(reasoner, vocabulary, maxBytes);
    if (rows.length === axioms.rows.length) return { tables, axioms };
    axioms = axiomsOf(vocabulary, rows);
  }
}

/** The axioms among a reasoner's quads, all in one graph. Those that a hierarchy's closure gives are left out. */
export async function findAxioms(
  reasoner: Reasoner,
  vocabulary: Vocabulary,
  maxBytes: number,
): Promise<Int32Array> {
  const { type, subClassOf, subPropertyOf, domain, range, inverseOf } = vocabulary;
  const found = new QuadSet(maxBytes);
  const known = (ids: number[]): Int32Array => sortedIds(ids.filter((id) => id !== NO_ID));
  const find = (predicates: number[], objects?: number[], skipped?: Skipped): Promise<void> =>
    reasoner.find(
      [undefined, known(predicates), objects && known(objects), undefined],
      (subject, predicate, object) => found.add(subject, predicate, object, 0),
      skipped,
    );
  for (const property of [subClassOf, subPropertyOf])
    await find([property], undefined, { chains: true, raised: [property] });
  await find([domain, range, inverseOf]);
  await find([type], [vocabulary.SymmetricProperty, vocabulary.TransitiveProperty]);
  return found.sorted().cells;
}

function axiomsOf(vocabulary: Vocabulary, rows: Int32Array): Axioms {
  const same = (a: ArrayLike<number>, b: ArrayLike<number>): boolean => {
    for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
    return a.length === b.length;
  };
  const ids = Object.values(vocabulary);
  const axioms =
    recent.find((old) => same(Object.values(old.vocabulary), ids) && same(old.rows, rows)) ??
    new Axioms(vocabulary, rows);
  recent = [axioms, ...recent.filter((old) => old !== axioms)].slice(0, MAX_RECENT);
  return axioms;
}
