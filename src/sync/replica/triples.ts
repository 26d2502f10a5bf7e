/** Triples as encoded terms: the form for the few that are stored in a setting, sent in a patch or matched by structure. */
import { distinct, kindOfId, lookUp, NO_ID, readTerms, type Tables, Tuples } from '../../storage/index.js';
import {
  BLANK,
  type EncodedTerm,
  encodeBlank,
  encodeTriple,
  isBlankTerm,
  isTripleTerm,
  partsOfTriple,
  TRIPLE,
} from '../../terms/encoded-term.js';

export type EncodedTriple = readonly [subject: EncodedTerm, predicate: EncodedTerm, object: EncodedTerm];

export interface TripleEdits {
  readonly added: readonly EncodedTriple[];
  readonly removed: readonly EncodedTriple[];
}

/** The blank nodes of a term, those inside a triple term included. */
export function blankNodesIn(term: EncodedTerm): EncodedTerm[] {
  return isBlankTerm(term) ? [term] : isTripleTerm(term) ? partsOfTriple(term).flatMap(blankNodesIn) : [];
}

export function hasBlankNode([subject, , object]: EncodedTriple): boolean {
  return isBlankTerm(subject) || blankNodesIn(object).length > 0;
}

/** Makes a series of blank nodes that depends on `seed` alone. */
export function blankNodeMaker(seed: string): () => EncodedTerm {
  let count = 0;
  return () => encodeBlank(`${seed}m${count++}`);
}

export function relabelled(term: EncodedTerm, labels: ReadonlyMap<EncodedTerm, EncodedTerm>): EncodedTerm {
  if (!isTripleTerm(term)) return labels.get(term) ?? term;
  const [subject, predicate, object] = partsOfTriple(term);
  return encodeTriple(relabelled(subject, labels), predicate, relabelled(object, labels));
}

/** The same for equal triples only: neither a subject nor a predicate has a space. */
export const keyOfTriple = (triple: EncodedTriple): string => triple.join(' ');

export const triplesOfEdits = ({ added, removed }: TripleEdits): EncodedTriple[] => [...added, ...removed];

export function filterRows({ cells }: Tuples, accepts: (cells: Int32Array, at: number) => boolean): Tuples {
  const kept: number[] = [];
  for (let at = 0; at < cells.length; at += 4)
    if (accepts(cells, at)) kept.push(cells[at], cells[at + 1], cells[at + 2], cells[at + 3]);
  return new Tuples(new Int32Array(kept));
}

export async function readTriples(tables: Tables, { cells }: Tuples): Promise<EncodedTriple[]> {
  const terms = await readTerms(tables, cells);
  return Array.from({ length: cells.length / 4 }, (_, row) => [
    terms[4 * row],
    terms[4 * row + 1],
    terms[4 * row + 2],
  ]);
}

export function mayHaveBlankNode(cells: Int32Array, at: number): boolean {
  const kind = kindOfId(cells[at + 2]);
  return kindOfId(cells[at]) === BLANK || kind === BLANK || kind === TRIPLE;
}

export async function readBlankTriples(tables: Tables, rows: Tuples): Promise<EncodedTriple[]> {
  return (await readTriples(tables, filterRows(rows, mayHaveBlankNode))).filter(hasBlankNode);
}

/** Leaves out the triples that have a term which the store lacks. */
export async function lookUpTriples(
  tables: Tables,
  triples: readonly EncodedTriple[],
  graph: number,
): Promise<Tuples> {
  const ids = await lookUp(tables, triples.flat());
  const rows: number[] = [];
  for (let at = 0; at < ids.length; at += 3) {
    if (ids[at] !== NO_ID && ids[at + 1] !== NO_ID && ids[at + 2] !== NO_ID)
      rows.push(ids[at], ids[at + 1], ids[at + 2], graph);
  }
  return distinct(new Tuples(new Int32Array(rows)).sorted());
}

/** The same for triples that share their subject and predicate. */
export const keyOfField = ([subject, predicate]: EncodedTriple): string => `${subject} ${predicate}`;
