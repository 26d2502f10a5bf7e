/** Finds the members that have all the words of a search. For each word, a member scores as its best value does. */
import type { ScoredLiterals } from '../../../search/score.js';
import { readTerms } from '../../../storage/index.js';
import { compareCodePoints } from '../../../terms/code-points.js';
import type { EncodedTerm } from '../../../terms/encoded-term.js';
import type { Property, Shape } from '../../protocol.js';
import { RDF_FIRST } from '../../../terms/rdf-terms.js';
import { propertiesUnder } from '../../shapes.js';
import { identifierOf, isText } from '../../values.js';
import type { Assembler } from './assemble.js';
import { climb, type Marks } from '../live/climb.js';
import { BATCH_OBJECTS, type Finder, type Inspection, type Member } from './members.js';
import type { Node } from '../nodes.js';

/** What the text index says of a search. */
interface ScoredWords {
  readonly words: readonly ScoredLiterals[];
  readonly predicates?: readonly EncodedTerm[];
}

interface Scored {
  readonly identifier: string;
  readonly score: number | undefined;
}

const compareScored = (a: Scored, b: Scored): number =>
  b.score! - a.score! || compareCodePoints(a.identifier, b.identifier);

/** Best first. `wanted` is how many the reader is likely to take. */
export async function* bestFirst(
  finder: Finder,
  { words, predicates }: ScoredWords,
  wanted: number,
  withObjects: boolean,
): AsyncGenerator<Member[]> {
  const { graphs } = finder;
  const { shape } = graphs;
  const isSearched = ({ kind, content, predicate }: Property): boolean =>
    isText(content) && (predicates?.includes(kind === 'list' ? RDF_FIRST : predicate) ?? true);
  const scores = words.map(
    ({ literals, scores }): Marks => new Map(Array.from(literals, (id, at) => [id, scores[at]])),
  );

  // The stored values give each member a score that it cannot beat. It may have less, since a field may not read them all.
  let bounds: Marks | undefined;
  for (const literals of scores) {
    const marks = await climb(graphs, {
      values: (property) => (isSearched(property) ? literals : undefined),
      skipsInverses: true,
    });
    if (!bounds) bounds = marks;
    else
      for (const [id, sum] of bounds)
        if (marks.has(id)) bounds.set(id, sum + marks.get(id)!);
        else bounds.delete(id);
    if (bounds.size === 0) return;
  }
  const ids = await finder.candidates.narrow([...(bounds?.keys() ?? [])], false);
  const terms = await readTerms(graphs.matching.tables, Int32Array.from(ids));
  const queue = ids
    .map((id, at) => ({ id, identifier: identifierOf(terms[at]), score: bounds!.get(id) }))
    .sort(compareScored);

  function literalsOf(assembler: Assembler, node: Node, own: Shape): number[] {
    return own.properties.flatMap((property) => {
      if (property.kind === 'inverse' || !(property.embedded || isSearched(property))) return [];
      const nodes = assembler.values(node, own, property).map((value) => value.node);
      return nodes.flatMap((value) =>
        property.embedded ? literalsOf(assembler, value, property.embedded) : value.id,
      );
    });
  }
  const inspection: Inspection = {
    properties: shape.properties.filter(
      (property) =>
        property.kind !== 'inverse' && propertiesUnder({ properties: [property] }).some(isSearched),
    ),
    inspect(member, node, assembler) {
      const literals = literalsOf(assembler, node, shape);
      const bestOf = (word: Marks): number =>
        literals.reduce((best, id) => Math.max(best, word.get(id) ?? -Infinity), -Infinity);
      member.score = scores.reduce((sum, word) => sum + bestOf(word), 0);
    },
  };

  let held: Member[] = [];
  for (
    let from = 0, size = Math.min(wanted, BATCH_OBJECTS);
    from < queue.length;
    size = Math.min(2 * size, BATCH_OBJECTS)
  ) {
    const batch = queue.slice(from, (from += size)).map(({ id }) => id);
    const found = await finder.examine(batch, withObjects, inspection);
    held = [...held, ...found.filter(({ score }) => score! > -Infinity)].sort(compareScored);
    const sure = from < queue.length ? held.filter((member) => compareScored(member, queue[from]) < 0) : held;
    held = held.slice(sure.length);
    yield sure;
  }
}
