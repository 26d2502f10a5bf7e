/** Finds the literals that have all the words of a query, and scores them by BM25. */
import { seekRanges } from '../dataset/seeks.js';
import {
  IdNumbering,
  leadingRanges,
  MAX_READ_AHEAD,
  NO_ID,
  type Ranges,
  type Tables,
  type Tuples,
} from '../storage/index.js';
import type { Task } from '../tasks/task.js';
import type { Totals } from './settings.js';
import { completionsOf, lookUpWords } from './vocabulary.js';

/** How soon the repeats of a word stop counting, and how much a literal's length does. */
const K1 = 1.2;
const B = 0.75;

/** What a longer word counts for beside the prefix itself. */
const COMPLETION_WEIGHT = 0.5;

export interface TextQuery {
  /** Distinct. */
  readonly words: readonly string[];
  /** Stands for all the words that start so, as if they were one. */
  readonly prefix?: string;
}

export interface ScoredLiterals {
  readonly literals: Int32Array;
  readonly scores: Float64Array;
}

interface Scoring {
  readonly tables: Tables;
  readonly task: Task;
  readonly totals: Totals;
}

const NO_MATCHES: ScoredLiterals = { literals: new Int32Array(0), scores: new Float64Array(0) };

export async function scoreLiterals(reading: Scoring, { words, prefix }: TextQuery): Promise<ScoredLiterals> {
  const { tables } = reading;
  const ids = (await lookUpWords(tables, words)).sort();
  if (ids.includes(NO_ID)) return NO_MATCHES;
  const counts = await tables.postings.counts(leadingRanges(ids));
  // The rarest word comes first, and the others are only sought for the literals that it leaves.
  const byRarity = counts.map((count, at) => ({ id: ids[at], count })).sort((a, b) => a.count - b.count);
  let matches: ScoredLiterals | undefined;
  for (const { id, count } of byRarity) matches = await matchWord(reading, id, count, matches);
  if (prefix !== undefined && matches?.literals.length !== 0) return matchPrefix(reading, prefix, matches);
  return matches ?? NO_MATCHES;
}

/** The score of a word that `count` literals have, by its frequency in a literal and that literal's length. */
function scorer({ literals, length }: Totals, count: number): (frequency: number, length: number) => number {
  const weight = (K1 + 1) * Math.log(1 + (literals - count + 0.5) / (count + 0.5));
  const perWord = (K1 * B * literals) / length;
  return (frequency, length) => (weight * frequency) / (frequency + K1 * (1 - B) + perWord * length);
}

async function scanPostings(
  { tables, task }: Scoring,
  ranges: Ranges<Tuples>,
  visit: (cells: Int32Array, from: number, to: number, range: number) => void,
): Promise<void> {
  for await (const { run, spans } of tables.postings.scan(ranges, MAX_READ_AHEAD)) {
    for (let at = 0; at < spans.length; at += 3)
      visit(run.cells, 4 * spans[at + 1], 4 * spans[at + 2], spans[at]);
    await task.pace();
  }
}

/** The literals of `earlier` and of the result ascend. */
async function matchWord(
  reading: Scoring,
  word: number,
  count: number,
  earlier?: ScoredLiterals,
): Promise<ScoredLiterals> {
  const score = scorer(reading.totals, count);
  const literals = new Int32Array(earlier?.literals.length ?? count);
  const scores = new Float64Array(literals.length);
  let found = 0;
  // The first two columns of a posting are sought as those of a quad are.
  const ranges = seekRanges('SPOG', [Int32Array.of(word), earlier?.literals]);
  await scanPostings(reading, ranges, (cells, from, to, range) => {
    const before = earlier ? earlier.scores[range] : 0;
    for (let at = from; at < to; at += 4) {
      literals[found] = cells[at + 1];
      scores[found++] = before + score(cells[at + 2], cells[at + 3]);
    }
  });
  return { literals: literals.subarray(0, found), scores: scores.subarray(0, found) };
}

/** Reads all the postings of the completions, since the score depends on how many literals have any of them. */
async function matchPrefix(
  reading: Scoring,
  prefix: string,
  earlier?: ScoredLiterals,
): Promise<ScoredLiterals> {
  const { ids, whole } = await completionsOf(reading.tables, prefix);
  const places = new IdNumbering(1024);
  const having: number[] = [];
  const frequencies: number[] = [];
  const lengths: number[] = [];
  await scanPostings(reading, leadingRanges(ids), (cells, from, to) => {
    const weight = cells[from] === whole ? 1 : COMPLETION_WEIGHT;
    for (let at = from; at < to; at += 4) {
      const place = places.add(cells[at + 1]);
      if (place < having.length) {
        frequencies[place] += weight * cells[at + 2];
      } else {
        having.push(cells[at + 1]);
        frequencies.push(weight * cells[at + 2]);
        lengths.push(cells[at + 3]);
      }
    }
  });

  const score = scorer(reading.totals, having.length);
  const literals = earlier?.literals ?? new Int32Array(having);
  const scores = earlier?.scores ?? new Float64Array(having.length);
  let found = 0;
  for (let at = 0; at < literals.length; at++) {
    const place = earlier ? places.find(literals[at]) : at;
    if (place < 0) continue;
    literals[found] = literals[at];
    scores[found++] = scores[at] + score(frequencies[place], lengths[place]);
  }
  return { literals: literals.subarray(0, found), scores: scores.subarray(0, found) };
}
