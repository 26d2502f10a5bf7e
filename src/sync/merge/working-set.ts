/** The part of a graph that a merge or a resolution has to read as terms. The rest of it stays rows of ids. */
import {
  type Delta,
  distinct,
  type Draft,
  intern,
  lookUp,
  NO_ID,
  type Tables,
  Tuples,
  TUPLES,
} from '../../storage/index.js';
import { type Batch, QuadBatcher } from '../../terms/batch.js';
import { RDF_FIRST, RDF_NIL, RDF_REST } from '../../terms/rdf-terms.js';
import { type EncodedTriple, filterRows, mayHaveBlankNode, type TripleEdits } from '../replica/triples.js';

/**
 * Returns the function that takes from one of the `versions` the rows of the subjects that `touched` has. If any of
 * those has a blank node or a list, it also takes all other subjects that have one.
 */
export async function workingSetOf(
  tables: Tables,
  versions: readonly Tuples[],
  touched: readonly Tuples[],
): Promise<(rows: Tuples) => Tuples> {
  const [first, rest, nil] = await lookUp(tables, [RDF_FIRST, RDF_REST, RDF_NIL]);
  const isOfCell = (cells: Int32Array, at: number): boolean =>
    cells[at + 1] !== NO_ID && (cells[at + 1] === first || cells[at + 1] === rest);
  const subjectsOf = (sources: readonly Tuples[], accepts?: typeof isOfCell): Set<number> => {
    const subjects = new Set<number>();
    for (const { cells } of sources)
      for (let at = 0; at < cells.length; at += 4)
        if (!accepts || accepts(cells, at)) subjects.add(cells[at]);
    return subjects;
  };

  const listCells = subjectsOf(versions, isOfCell);
  const structured = subjectsOf(
    versions,
    (cells, at) =>
      mayHaveBlankNode(cells, at) ||
      isOfCell(cells, at) ||
      cells[at + 2] === nil ||
      listCells.has(cells[at + 2]),
  );
  const subjects = subjectsOf(touched);
  if ([...subjects].some((subject) => structured.has(subject)))
    for (const subject of structured) subjects.add(subject);
  return (rows) => filterRows(rows, (cells, at) => subjects.has(cells[at]));
}

/** The batch's graph column is ignored. */
export async function internBatch(draft: Draft, { terms, cells }: Batch, graphId: number): Promise<Tuples> {
  const ids = await intern(draft, terms);
  const rows = new Int32Array(cells.length);
  for (let at = 0; at < cells.length; at++) rows[at] = at % 4 === 3 ? graphId : ids[cells[at]];
  await draft.task.pace();
  return distinct(new Tuples(rows).sorted());
}

export async function internTriples(
  draft: Draft,
  triples: readonly EncodedTriple[],
  graphId: number,
): Promise<Tuples> {
  if (triples.length === 0) return TUPLES.empty;
  const batcher = new QuadBatcher();
  for (const [s, p, o] of triples) batcher.quad(batcher.term(s), batcher.term(p), batcher.term(o), 0);
  return internBatch(draft, batcher.take(), graphId);
}

/** A triple that was removed again during a push may have taken its terms along. */
export async function internEdits(
  draft: Draft,
  { added, removed }: TripleEdits,
  graphId: number,
): Promise<Delta<Tuples>> {
  return {
    added: await internTriples(draft, added, graphId),
    removed: await internTriples(draft, removed, graphId),
  };
}
