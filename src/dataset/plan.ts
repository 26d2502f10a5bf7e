/** Chooses how a pattern is matched: which index, what to seek in it, and what is left to check. */
import { constantsOf } from '../matchers/filter.js';
import { type IndexName, lookUp, NO_ID, type Tables } from '../storage/index.js';
import type { EncodedTerm } from '../terms/encoded-term.js';
import { findOrderedTerms, type OrderedTerms, termRangesOf } from './ordered-terms.js';
import type { Pattern } from './pattern.js';
import { countSeeks, countSought, type SeekLists, soughtPositions } from './seeks.js';
import { GRAPH, PREDICATE, selectIndex } from './select-index.js';

/** So few seeks are made without asking what a scan would cost. */
const FREE_SEEKS = 64;
/** Lists are multiplied with each other up to this many seeks. */
const MAX_SEEKS = 262_144;
/** How many rows can be checked against a list for the cost of one seek. */
const ROWS_PER_SEEK = 4;

export interface ScanPlan {
  readonly pattern: Pattern;
  readonly index: IndexName;
  /** The ids of each position's constants, whether or not they are sought. */
  readonly constants: SeekLists;
  readonly sought: SeekLists;
  /** A position that is sought too, for the terms of a prefix or a range of values. */
  readonly ordered?: OrderedTerms & { readonly position: number };
  /** Whether rows may hold one triple several times. If so they are neighbours, since the index ends in the graph. */
  readonly repeatsTriples: boolean;
}

/** `next` is the position that the rows had best be sorted by. */
export async function planPattern(tables: Tables, pattern: Pattern, next?: number): Promise<ScanPlan> {
  const constants = await lookUpConstants(tables, pattern);
  const repeatsTriples = Boolean(pattern.asTriples) && (constants[GRAPH]?.length ?? Infinity) > 1;
  const seekable = repeatsTriples ? [0, 1, 2] : [0, 1, 2, 3];
  const sought: (Int32Array | undefined)[] = [undefined, undefined, undefined, undefined];
  const rowsSought = (): Promise<number> => countSought(tables, selectIndex(soughtPositions(sought)), sought);

  const listed = seekable.filter((position) => constants[position]);
  for (const position of listed.sort((a, b) => constants[a]!.length - constants[b]!.length)) {
    const before = countSeeks(sought);
    const seeks = before * constants[position]!.length;
    if (seeks > FREE_SEEKS) {
      if ((before > 1 && seeks > MAX_SEEKS) || seeks * ROWS_PER_SEEK > (await rowsSought())) break;
    }
    sought[position] = constants[position];
  }

  let ordered: ScanPlan['ordered'];
  const seeks = countSeeks(sought);
  for (const position of seekable) {
    const ranges =
      constants[position] || seeks > FREE_SEEKS ? undefined : termRangesOf(pattern.filters[position]);
    const terms = ranges && (await findOrderedTerms(tables, ranges, constants[PREDICATE]));
    // A row that is checked costs a look at its term, which is no cheaper than a seek.
    if (terms && terms.count < (ordered?.count ?? Infinity) && terms.count * seeks <= (await rowsSought()))
      ordered = { ...terms, position };
  }

  const bound = [...soughtPositions(sought), ...(ordered ? [ordered.position] : [])];
  const index = selectIndex(bound, repeatsTriples && next === GRAPH ? undefined : next);
  return { pattern, index, constants, sought, ordered, repeatsTriples };
}

export async function lookUpConstants(tables: Tables, { filters }: Pattern): Promise<SeekLists> {
  const lists = filters.map(constantsOf);
  const ids = await lookUp(tables, ([] as EncodedTerm[]).concat(...lists.map((list) => list ?? [])));
  let end = 0;
  return lists.map((list) => {
    const own = list && ids.slice(end, (end += list.length));
    return own && (own.length > 1 || own[0] === NO_ID ? own.filter((id) => id !== NO_ID).sort() : own);
  });
}

/** The positions in which the rows that the seeks find may still be wrong. */
export function checkedPositions({ pattern, sought }: ScanPlan): number[] {
  return [0, 1, 2, 3].filter(
    (position) =>
      pattern.asked?.includes(position) || (!sought[position] && pattern.filters[position].op !== 'any'),
  );
}
