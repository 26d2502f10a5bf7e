/** From ids to encoded terms. */
import type { Batch } from '../../terms/batch.js';
import { asEncodedTerm, DEFAULT_GRAPH, type EncodedTerm } from '../../terms/encoded-term.js';
import { MAX_READ_AHEAD } from '../btree/leaf-cursor.js';
import { malformed } from '../runs/bytes.js';
import { BY_NUMBER } from '../runs/pairs.js';
import type { Tables } from '../tables/schema.js';
import { CHUNKED, chunkRanges } from './entries.js';
import { IdNumbering } from './id-numbering.js';
import { DEFAULT_GRAPH_ID } from './ids.js';

/** Precondition: the ids ascend, and each is in the dictionary. */
export async function readSortedTerms(
  tables: Tables,
  ids: readonly number[],
): Promise<readonly EncodedTerm[]> {
  const { texts } = await tables.terms.find(BY_NUMBER.of(ids));
  if (texts.length !== ids.length) throw malformed('an index refers to a term that the dictionary lacks');
  if (!texts.includes(CHUNKED)) return texts as readonly EncodedTerm[];

  const chunked = ids.filter((_, at) => texts[at] === CHUNKED);
  const pieces = chunked.map((): string[] => []);
  for await (const { run, spans } of tables.chunks.scan(chunkRanges(chunked), MAX_READ_AHEAD)) {
    for (let at = 0; at < spans.length; at += 3) {
      pieces[spans[at]].push(...run.texts.slice(spans[at + 1], spans[at + 2]));
    }
  }
  let next = 0;
  return texts.map((text) => asEncodedTerm(text === CHUNKED ? pieces[next++].join('') : text));
}

/** Rows of ids, in any order and with repeats, as a batch of terms. `termOfOwn` reads the caller's negative ids. */
export async function readBatch(
  tables: Tables,
  ids: Int32Array,
  termOfOwn?: (id: number) => EncodedTerm,
): Promise<Batch> {
  const numbering = new IdNumbering(ids.length + 1);
  const cells = new Int32Array(ids.length);
  for (let at = 0; at < ids.length; at++) cells[at] = numbering.add(ids[at]);

  const distinct = numbering.sortedIds();
  const sorted: number[] = [];
  const terms = new Array<EncodedTerm>(numbering.size).fill(DEFAULT_GRAPH);
  for (let at = 0; at < distinct.length; at++) {
    const id = distinct[at];
    if (id > DEFAULT_GRAPH_ID) sorted.push(id);
    else if (id < DEFAULT_GRAPH_ID) terms[numbering.find(id)] = termOfOwn!(id);
  }
  const found = await readSortedTerms(tables, sorted);
  for (let at = 0; at < sorted.length; at++) terms[numbering.find(sorted[at])] = found[at];
  return { terms, cells };
}

/** The encoded term of each of some ids, in any order and with repeats. */
export async function readTerms(tables: Tables, ids: Int32Array): Promise<EncodedTerm[]> {
  const { terms, cells } = await readBatch(tables, ids);
  const found = new Array<EncodedTerm>(cells.length);
  for (let at = 0; at < cells.length; at++) found[at] = terms[cells[at]];
  return found;
}
