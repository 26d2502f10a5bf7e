/** From encoded terms to ids. */
import { type EncodedTerm, DEFAULT_GRAPH } from '../../terms/encoded-term.js';
import { DEFAULT_GRAPH_ID, ID_LIMIT, NO_ID } from './ids.js';
import { BY_TEXT } from '../runs/pairs.js';
import { orderOfTexts } from '../runs/sort-texts.js';
import type { Tables } from '../tables/schema.js';
import { MAX_READ_AHEAD } from '../btree/leaf-cursor.js';
import { readBatch } from './read-terms.js';
import { isAmbiguous, textKey } from './term-key.js';

/** Some terms' text keys, and the terms' places in the order of those keys. */
export interface SortedKeys {
  readonly keys: readonly string[];
  readonly order: readonly number[];
}

export function sortKeys(terms: readonly EncodedTerm[], keys = terms.map(textKey)): SortedKeys {
  return { keys, order: orderOfTexts(keys) };
}

/** Each term's id, or `NO_ID`. */
export async function lookUp(
  tables: Tables,
  terms: readonly EncodedTerm[],
  sorted = sortKeys(terms),
): Promise<Int32Array> {
  const ids = new Int32Array(terms.length).fill(NO_ID);
  const { keys, order } = sorted;
  for (let at = 0; at < order.length && terms[order[at]] === DEFAULT_GRAPH; at++) {
    ids[order[at]] = DEFAULT_GRAPH_ID;
  }
  if (tables.keys.size === 0) return ids;

  // One range for each distinct key. Its terms are those in `order` from `starts[range]` up to the next start.
  const starts: number[] = [];
  for (let at = 0; at < order.length; at++) {
    if (keys[order[at]] !== (at === 0 ? DEFAULT_GRAPH : keys[order[at - 1]])) starts.push(at);
  }
  const texts = starts.map((at) => keys[order[at]]);
  const ranges = {
    lows: BY_TEXT.of(
      texts.map(() => 0),
      texts,
    ),
    highs: BY_TEXT.of(
      texts.map(() => ID_LIMIT),
      texts,
    ),
  };
  starts.push(order.length);

  const doubtful: { place: number; id: number }[] = [];
  for await (const { run, spans } of tables.keys.scan(ranges, MAX_READ_AHEAD)) {
    for (let span = 0; span < spans.length; span += 3) {
      const range = spans[span];
      for (let entry = spans[span + 1]; entry < spans[span + 2]; entry++) {
        for (let at = starts[range]; at < starts[range + 1]; at++) {
          if (isAmbiguous(texts[range])) doubtful.push({ place: order[at], id: run.numbers[entry] });
          else ids[order[at]] = run.numbers[entry];
        }
      }
    }
  }

  if (doubtful.length > 0) {
    const stored = await readBatch(
      tables,
      Int32Array.from(doubtful, ({ id }) => id),
    );
    doubtful.forEach(({ place, id }, at) => {
      if (stored.terms[stored.cells[at]] === terms[place]) ids[place] = id;
    });
  }
  return ids;
}
