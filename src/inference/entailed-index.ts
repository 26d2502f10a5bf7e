/** Stands in for one of the six indexes, and has the entailed quads too. Its counts are estimates. */
import { countRanges } from '../dataset/index-reads.js';
import { COLUMNS, GRAPH, OBJECT, PREDICATE, SUBJECT } from '../dataset/select-index.js';
import {
  endOfIds,
  findSpans,
  type Found,
  type IndexName,
  kindOfId,
  leadingRanges,
  makeId,
  type Ranges,
  slice,
  type Table,
  Tuples,
} from '../storage/index.js';
import { BLANK, IRI, LITERAL, TRIPLE } from '../terms/encoded-term.js';
import { estimate } from './estimate.js';
import { type Emit, type Goal, sortedIds } from './goal.js';
import { QuadSet } from './quad-set.js';
import type { Revision } from './read-axioms.js';
import type { Reasoner } from './reasoner.js';

const PAGE_ROWS = 2048;

/** A read of whole graphs with more stored quads than this goes through the ids of its next column, some at a time. */
const MAX_AT_ONCE = 8192;
const FIRST_IDS = 256;
const MAX_IDS = 8192;

/** For each position, the kinds of term that it may have, in the order of their ids. */
const KINDS = [[IRI, BLANK], [IRI], [IRI, BLANK, LITERAL, TRIPLE], [IRI, BLANK]];

/** Whether RDF allows a triple of this subject and predicate. */
export function isWellFormed(subject: number, predicate: number): boolean {
  return kindOfId(predicate) === IRI && (kindOfId(subject) === IRI || kindOfId(subject) === BLANK);
}

interface EntailedQuads extends Revision {
  readonly reasoner: Reasoner;
  readonly maxBytes: number;
  /** Several graphs are read as one, so the graphs of a goal mean nothing to the reasoner. */
  readonly isUnion: boolean;
}

export class EntailedIndex implements Pick<Table<Tuples>, 'size' | 'scan' | 'counts' | 'preload'> {
  readonly size: number;

  constructor(
    private readonly quads: EntailedQuads,
    private readonly name: IndexName,
  ) {
    this.size = quads.tables[name].size;
  }

  preload(): Promise<void> {
    return this.quads.tables[this.name].preload();
  }

  scan(ranges: Ranges<Tuples>, readAhead?: number): AsyncGenerator<Found<Tuples>> {
    const goal = this.goalOf(ranges);
    return this.isStored(goal)
      ? this.quads.tables[this.name].scan(ranges, readAhead)
      : this.scanEntailed(goal, ranges);
  }

  async counts(ranges: Ranges<Tuples>): Promise<number[]> {
    const { tables, axioms } = this.quads;
    const goal = this.goalOf(ranges);
    if (this.isStored(goal) || isOfWholeGraphs(goal)) return countRanges(tables, this.name, ranges);
    const counts = new Array<number>(ranges.lows.length).fill(0);
    if (goal[PREDICATE] && !goal[SUBJECT])
      return counts.fill((await estimate(tables, axioms, goal)) / counts.length);
    for await (const { spans } of this.scanEntailed(goal, ranges))
      for (let at = 0; at < spans.length; at += 3) counts[spans[at]] += spans[at + 2] - spans[at + 1];
    return counts;
  }

  private isStored(goal: Goal): boolean {
    return goal[PREDICATE]?.every((predicate) => this.quads.axioms.isStored(predicate)) ?? false;
  }

  /** Each leading column that has one id in every range gives a list. Together they may allow more than the ranges do. */
  private goalOf({ lows, highs }: Ranges<Tuples>): Goal {
    let length = 4;
    for (let at = 0; at < lows.cells.length; at += 4) {
      let column = 0;
      while (column < 4 && lows.cells[at + column] === highs.cells[at + column]) column++;
      let isOneId = highs.cells[at + column] === lows.cells[at + column] + 1;
      for (let later = column + 1; later < 4; later++) isOneId &&= highs.cells[at + later] === 0;
      length = Math.min(length, isOneId ? column + 1 : column);
    }
    return [SUBJECT, PREDICATE, OBJECT, GRAPH].map((position) => {
      const column = COLUMNS[this.name].indexOf(position);
      if (column >= length) return undefined;
      const ids = new Set<number>();
      for (let at = column; at < lows.cells.length; at += 4) ids.add(lows.cells[at]);
      return sortedIds([...ids]);
    });
  }

  private async *scanEntailed(whole: Goal, ranges: Ranges<Tuples>): AsyncGenerator<Found<Tuples>> {
    for await (const goal of isOfWholeGraphs(whole) ? this.partsOf(whole, ranges) : [whole]) {
      const rows = await this.find(goal);
      for (let from = 0; from < rows.length; from += PAGE_ROWS) {
        const run = new Tuples(rows.cells.subarray(4 * from, 4 * (from + PAGE_ROWS)));
        const spans = findSpans(run, ranges, 0, ranges.lows.length);
        if (spans.length > 0) yield { run, spans };
      }
    }
  }

  /** Smaller goals for the same quads, in the order of the index. */
  private async *partsOf(goal: Goal, ranges: Ranges<Tuples>): AsyncGenerator<Goal> {
    const { tables } = this.quads;
    const counts = await countRanges(tables, this.name, ranges);
    if (counts.reduce((sum, count) => sum + count, 0) <= MAX_AT_ONCE) return yield goal;
    const graphs = goal[GRAPH];
    if (graphs && graphs.length > 1) {
      for (let at = 0; at < counts.length; at++) {
        if (counts[at] === 0) continue;
        const range = { lows: slice(ranges.lows, at, at + 1), highs: slice(ranges.highs, at, at + 1) };
        yield* this.partsOf(this.goalOf(range), range);
      }
      return;
    }
    const position = COLUMNS[this.name][graphs ? 1 : 0];
    let size = FIRST_IDS;
    for (const kind of KINDS[position]) {
      const end = await endOfIds(tables, kind);
      for (let from = makeId(kind, 0); from < end; from += size, size = Math.min(MAX_IDS, 2 * size)) {
        const ids = new Int32Array(Math.min(size, end - from)).map((_, at) => from + at);
        if (position === GRAPH) yield* this.partsOf(goal.with(GRAPH, ids), leadingRanges(ids));
        else yield goal.with(position, ids);
      }
    }
  }

  private async find(goal: Goal): Promise<Tuples> {
    const { reasoner, maxBytes, isUnion } = this.quads;
    const rows = new QuadSet(maxBytes);
    const add = IN_ORDER[this.name](rows.add);
    await reasoner.find(isUnion ? goal.with(GRAPH, undefined) : goal, (subject, predicate, object, graph) => {
      if (isWellFormed(subject, predicate)) add(subject, predicate, object, graph);
    });
    return rows.sorted();
  }
}

const IN_ORDER: Record<IndexName, (add: Emit) => Emit> = {
  SPOG: (add) => add,
  POSG: (add) => (s, p, o, g) => add(p, o, s, g),
  OSPG: (add) => (s, p, o, g) => add(o, s, p, g),
  GSPO: (add) => (s, p, o, g) => add(g, s, p, o),
  GPOS: (add) => (s, p, o, g) => add(g, p, o, s),
  GOSP: (add) => (s, p, o, g) => add(g, o, s, p),
};

function isOfWholeGraphs(goal: Goal): boolean {
  return !goal[SUBJECT] && !goal[PREDICATE] && !goal[OBJECT];
}
