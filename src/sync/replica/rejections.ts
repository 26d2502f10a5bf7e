/** The edits that a server will not take. They stay pending, and are left out of pushes so that the others go through. */
import { quadsOfGraph } from '../../dataset/quads-of-graph.js';
import {
  applyDelta,
  type Draft,
  intersection,
  readSetting,
  readTerms,
  type Tables,
  type Tuples,
  writeSetting,
} from '../../storage/index.js';
import { type EncodedTerm, isBlankTerm } from '../../terms/encoded-term.js';
import { groupBy } from '../../terms/group-by.js';
import type { Attached } from './attachment.js';
import { connectedEdits, DisjointSets } from './disjoint-sets.js';
import { editsOf, invert, readEdits } from './edits.js';
import {
  blankNodesIn,
  type EncodedTriple,
  keyOfField,
  keyOfTriple,
  lookUpTriples,
  readBlankTriples,
  type TripleEdits,
  triplesOfEdits,
} from './triples.js';

export interface Rejection extends TripleEdits {
  readonly message: string;
  readonly status?: number;
}

const keysOf = (units: readonly TripleEdits[]): Set<string> =>
  new Set(units.flatMap(triplesOfEdits).map(keyOfTriple));

export function writeRejections(
  draft: Draft,
  graph: EncodedTerm,
  rejections: readonly Rejection[],
): Promise<void> {
  return writeSetting(draft, `rejected/${graph}`, rejections.length > 0 ? rejections : undefined);
}

/** The recorded rejections, less those whose edits have been changed or undone. The oldest comes first. */
export async function standingRejections(tables: Tables, { graph, graphId }: Attached): Promise<Rejection[]> {
  const recorded = await readSetting<Rejection[]>(tables, `rejected/${graph}`);
  if (!recorded) return [];
  const edits = await editsOf(tables, graphId);
  const standing: Rejection[] = [];
  for (const rejection of recorded) {
    const isPending = async (side: keyof TripleEdits): Promise<boolean> =>
      intersection(await lookUpTriples(tables, rejection[side], graphId), edits[side]).length ===
      rejection[side].length;
    if ((await isPending('added')) && (await isPending('removed'))) standing.push(rejection);
  }
  return standing;
}

export async function reject(draft: Draft, attached: Attached, rejection: Rejection): Promise<void> {
  const keys = keysOf([rejection]);
  const others = (await standingRejections(draft.tables, attached)).filter(
    (other) => !triplesOfEdits(other).some((triple) => keys.has(keyOfTriple(triple))),
  );
  await writeRejections(draft, attached.graph, [...others, rejection]);
}

/**
 * The pending edits in the smallest units that can be sent alone: a new value, the replacement of a field's values, a
 * change to a structure of blank nodes, or the deletion of a resource. With `only`, the units that overlap those;
 * otherwise all that are not rejected. With `keepsNewWhole`, a new resource is one unit.
 */
export async function unitsToSend(
  tables: Tables,
  attached: Attached,
  only?: readonly TripleEdits[],
  keepsNewWhole = false,
): Promise<TripleEdits[]> {
  const keys = keysOf(only ?? (await standingRejections(tables, attached)));
  const isListed = (triple: EncodedTriple): boolean => keys.has(keyOfTriple(triple));
  const units = (await unitsOf(tables, attached.graphId)).filter((unit) =>
    only ? triplesOfEdits(unit).some(isListed) : !triplesOfEdits(unit).every(isListed),
  );
  if (!keepsNewWhole) return units;
  const groups = groupBy(units, (unit): unknown[] => [unit.newSubject ?? unit]);
  return [...groups.values()].map((group) => ({
    added: group.flatMap(({ added }) => added),
    removed: group.flatMap(({ removed }) => removed),
  }));
}

/** `newSubject` is the resource that a unit is part of, if the server has none of it. */
async function unitsOf(
  tables: Tables,
  graphId: number,
): Promise<(TripleEdits & { newSubject?: EncodedTerm })[]> {
  const [rows, local] = [await editsOf(tables, graphId), await quadsOfGraph(tables, graphId)];
  const [edits, base] = [await readEdits(tables, rows), applyDelta(local, invert(rows))];
  const subjectsOnlyIn = async ({ cells }: Tuples, others: Tuples): Promise<Set<EncodedTerm>> => {
    const known = new Set(others.cells.filter((_, at) => at % 4 === 0));
    return new Set(
      await readTerms(
        tables,
        cells.filter((id, at) => at % 4 === 0 && !known.has(id)),
      ),
    );
  };
  const [deleted, created] = [
    await subjectsOnlyIn(rows.removed, local),
    await subjectsOnlyIn(rows.added, base),
  ];
  const replaced = new Set(edits.removed.map(keyOfField));
  const namesOf = (triple: EncodedTriple): string[] => {
    const [subject, , object] = triple;
    const field = keyOfField(triple);
    const own =
      isBlankTerm(subject) || deleted.has(subject)
        ? subject
        : replaced.has(field)
          ? field
          : keyOfTriple(triple);
    return [own, ...blankNodesIn(object)];
  };

  const sets = new DisjointSets();
  for (const triple of await readBlankTriples(tables, base)) sets.join(triple.flatMap(blankNodesIn));
  return [...connectedEdits(edits, namesOf, sets).values()].map((unit) => ({
    ...unit,
    newSubject: unit.added.find(([subject]) => !isBlankTerm(subject) && created.has(subject))?.[0],
  }));
}
