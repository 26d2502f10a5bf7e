/**
 * Adds literals to the index and removes them. A row of `postings` is a word, a literal, how often the literal has
 * the word, and how many words it has. `contents` has the same rows with the literal first, so a removal reads what
 * was stored and never tokenises the text again.
 */
import { RowBuffer } from '../dataset/row-buffer.js';
import {
  adding,
  BY_NUMBER,
  CHUNKED,
  type Draft,
  leadingRanges,
  MAX_READ_AHEAD,
  moveColumnToFront,
  readSortedTerms,
  removing,
  Tuples,
} from '../storage/index.js';
import { asEncodedTerm, valueOfTerm } from '../terms/encoded-term.js';
import type { Totals } from './settings.js';
import { dropUnusedWords, internWords } from './vocabulary.js';
import { wordBatches } from './words.js';

const LITERALS_AT_A_TIME = 2048;

/** A literal without words is filed under this one, zero times, so that every indexed literal has a row. */
const NO_WORD = '';

/** Rows of `contents` that are not written yet. Their words are places in `words`. */
class PendingRows {
  readonly words = new Map<string, number>();
  readonly cells: number[] = [];
  /** For each word, where its latest row starts. */
  private readonly latest: number[] = [];
  private start = 0;

  count(literal: number, word: string, times = 1): void {
    let place = this.words.get(word);
    if (place === undefined) this.words.set(word, (place = this.latest.push(-1) - 1));
    if (this.latest[place] >= this.start) this.cells[this.latest[place] + 2] += times;
    else this.latest[place] = this.cells.push(literal, place, times, 0) - 4;
  }

  endLiteral(literal: number, length: number): void {
    if (length === 0) this.count(literal, NO_WORD, 0);
    for (; this.start < this.cells.length; this.start += 4) this.cells[this.start + 3] = length;
  }
}

/** Precondition: the ids ascend, and none is indexed. */
export async function addLiterals(
  draft: Draft,
  batches: Iterable<Int32Array>,
  totals: Totals,
): Promise<void> {
  let pending = new PendingRows();
  for (const ids of inSlices(batches)) {
    const { numbers, texts } = await draft.tables.terms.find(BY_NUMBER.of(ids));
    for (const [at, id] of numbers.entries()) {
      // Long literals are read singly: a slice can stand for gigabytes of them.
      const term =
        texts[at] === CHUNKED ? (await readSortedTerms(draft.tables, [id]))[0] : asEncodedTerm(texts[at]);
      let length = 0;
      for (const words of wordBatches(valueOfTerm(term))) {
        for (const word of words) pending.count(id, word);
        length += words.length;
        const pause = draft.task.pace();
        if (pause) await pause;
      }
      pending.endLiteral(id, length);
      totals.literals++;
      totals.length += length;
      if (pending.cells.length < 4 * draft.tuning.chunkQuads) continue;
      await writeRows(draft, pending, totals);
      pending = new PendingRows();
    }
  }
  await writeRows(draft, pending, totals);
}

async function writeRows(draft: Draft, { words, cells }: PendingRows, totals: Totals): Promise<void> {
  if (cells.length === 0) return;
  const ids = await internWords(draft, [...words.keys()], totals);
  const rows = new Int32Array(cells);
  for (let at = 1; at < rows.length; at += 4) rows[at] = ids[rows[at]];
  await draft.task.pace();
  // The literals ascend, so each of these stable sorts leaves the rows in full order.
  const postings = moveColumnToFront(rows, 1);
  await draft.change('postings', adding(new Tuples(postings)));
  await draft.task.pace();
  await draft.change('contents', adding(new Tuples(moveColumnToFront(postings, 1))));
}

/** Precondition: the ids ascend, and each is indexed. */
export async function removeLiterals(draft: Draft, literals: Int32Array, totals: Totals): Promise<void> {
  const rowCounts = await draft.tables.contents.counts(leadingRanges(literals));
  for (let from = 0, to = 0; from < literals.length; from = to) {
    for (let rows = 0; to < literals.length && rows < draft.tuning.chunkQuads;) rows += rowCounts[to++];
    const buffer = new RowBuffer();
    const ranges = leadingRanges(literals.subarray(from, to));
    for await (const { run, spans } of draft.tables.contents.scan(ranges, MAX_READ_AHEAD)) {
      for (let at = 0; at < spans.length; at += 3)
        buffer.push(run.cells.slice(4 * spans[at + 1], 4 * spans[at + 2]));
      await draft.task.pace();
    }
    await removeRows(draft, buffer.take(), totals);
  }
}

async function removeRows(draft: Draft, rows: Int32Array, totals: Totals): Promise<void> {
  for (let at = 0; at < rows.length; at += 4) {
    if (at > 0 && rows[at] === rows[at - 4]) continue;
    totals.literals--;
    totals.length -= rows[at + 3];
  }
  const postings = moveColumnToFront(rows, 1);
  await draft.change('contents', removing(new Tuples(rows)));
  await draft.change('postings', removing(new Tuples(postings)));
  const words: number[] = [];
  for (let at = 0; at < postings.length; at += 4) if (postings[at] !== words.at(-1)) words.push(postings[at]);
  await dropUnusedWords(draft, words);
}

function* inSlices(batches: Iterable<Int32Array>): Generator<number[]> {
  for (const ids of batches) {
    for (let from = 0; from < ids.length; from += LITERALS_AT_A_TIME) {
      yield Array.from(ids.subarray(from, from + LITERALS_AT_A_TIME));
    }
  }
}
