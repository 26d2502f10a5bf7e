/** What the dictionary's three tables hold for a term. */
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { BY_NUMBER, BY_TEXT, type Pairs, splitsPair } from '../runs/pairs.js';
import type { Ranges } from '../btree/leaf-cursor.js';
import { textKey } from './term-key.js';

/** A longer encoded term is stored in pieces of this length, which keeps every page small. */
const CHUNK_LENGTH = 4096;
const CHUNKS_PER_TERM = 2 ** 14;

/** Stands in `terms` for an encoded term that is in `chunks`. No encoded term starts with it. */
export const CHUNKED = '*';

/** Precondition: the ids ascend. */
export function termEntries(
  ids: readonly number[],
  terms: readonly EncodedTerm[],
): { terms: Pairs; chunks: Pairs } {
  const numbers: number[] = [];
  const pieces: string[] = [];
  const inline = terms.map((term, at) => {
    if (term.length <= CHUNK_LENGTH) return term;
    for (let from = 0, number = ids[at] * CHUNKS_PER_TERM; from < term.length; number++) {
      const to = from + CHUNK_LENGTH + (splitsPair(term, from + CHUNK_LENGTH) ? 1 : 0);
      numbers.push(number);
      pieces.push(term.slice(from, to));
      from = to;
    }
    return CHUNKED;
  });
  return { terms: BY_NUMBER.of(ids, inline), chunks: BY_NUMBER.of(numbers, pieces) };
}

export function chunkRanges(ids: readonly number[]): Ranges<Pairs> {
  return {
    lows: BY_NUMBER.of(ids.map((id) => id * CHUNKS_PER_TERM)),
    highs: BY_NUMBER.of(ids.map((id) => (id + 1) * CHUNKS_PER_TERM)),
  };
}

/** The number in `chunks` that a piece has once its term has another id. */
export function renumberChunk(number: number, newId: (id: number) => number): number {
  return newId(Math.floor(number / CHUNKS_PER_TERM)) * CHUNKS_PER_TERM + (number % CHUNKS_PER_TERM);
}

export function textKeyEntries(ids: readonly number[], terms: readonly EncodedTerm[]): Pairs {
  return BY_TEXT.of(ids, terms.map(textKey)).sorted();
}
