import type { TouchedQuad } from '../../../engine/live/touched-quads.js';
import { lookUp, NO_ID, readTerms } from '../../../storage/index.js';
import type { EncodedTerm } from '../../../terms/encoded-term.js';
import { RDF_FIRST, RDF_REST, RDF_TYPE } from '../../../terms/rdf-terms.js';
import { climb, type Marks } from './climb.js';
import type { Finder, Member } from '../read/members.js';
import { behindCursor } from '../read/select.js';

/** What some commits may have changed in a result. */
interface Touched {
  /** The subjects that may read differently, members or not. */
  readonly terms: ReadonlySet<EncodedTerm>;
  /** Those of them that are in the result now. */
  readonly members: Member[];
}

/**
 * If an object has changed, the way from its subject to the nearest changed triple is as it was. So it is enough to
 * climb from the changed triples in the new revision.
 */
export async function examineTouched(
  finder: Finder,
  quads: readonly TouchedQuad[],
  withObjects: boolean,
): Promise<Touched> {
  const { graphs, candidates } = finder;
  const { tables } = graphs.matching;
  const startsOf = (predicate: EncodedTerm, isInverse = false): EncodedTerm[] =>
    quads.filter((quad) => quad[1] === predicate).map((quad) => quad[isInverse ? 2 : 0]);

  const inverses = graphs.schema.links.filter(({ isInverse }) => isInverse);
  const starts = [
    ...new Set([
      ...quads.map(([subject]) => subject),
      ...inverses.flatMap(({ predicate }) => startsOf(predicate, true)),
    ]),
  ];
  const found = await lookUp(tables, starts);
  const ids = new Map(starts.map((term, at) => [term, found[at]]));
  const marksOf = (terms: readonly EncodedTerm[]): Marks => new Map(terms.map((term) => [ids.get(term)!, 0]));

  const marks = await climb(graphs, {
    owners: ({ predicate, kind }) => marksOf(startsOf(predicate, kind === 'inverse')),
    cells: marksOf([...startsOf(RDF_FIRST), ...startsOf(RDF_REST)]),
  });
  const subjects = [...new Set([...marks.keys(), ...marksOf(startsOf(RDF_TYPE)).keys()])].filter(
    (id) => id !== NO_ID,
  );
  // A subject that the dictionary has dropped is no member any more.
  const terms = new Set([
    ...starts.filter((term) => ids.get(term) === NO_ID),
    ...(await readTerms(tables, Int32Array.from(subjects))),
  ]);
  return {
    terms,
    members: behindCursor(finder, await finder.examine(await candidates.narrow(subjects, true), withObjects)),
  };
}
