/**
 * A backtracking search that tries each fork once at each offset, and so takes time in proportion to the text
 * times the pattern. With back-references an earlier failure proves nothing, and only the step limit bounds it.
 */
import { SixfoldError } from '../../../errors/error.js';
import type { Program } from './program.js';
import type { Match } from './syntax.js';

/** The most steps in the search of one text. */
const MAX_SEARCH_STEPS = 10_000_000;

/** The most bits for remembering forks. A search that needs more goes without, as with back-references. */
const MAX_TRIED_BITS = 2 ** 28;

function widthAt(text: string, at: number): number {
  return text.codePointAt(at)! > 0xffff ? 2 : 1;
}

/** One search through one text. */
export class BoundedSearch {
  private steps = 0;
  private readonly slots: number[];
  /** A bit for each offset and fork. */
  private readonly tried: Uint8Array | undefined;
  /** Pairs: an instruction and the offset at which to resume, or a slot's complement and its earlier value. */
  private readonly trail: number[] = [];

  constructor(
    private readonly program: Program,
    private readonly text: string,
  ) {
    this.slots = new Array<number>(program.slotCount).fill(-1);
    const bits = (text.length + 1) * program.forkCount;
    if (!program.pattern.hasBackReference && bits <= MAX_TRIED_BITS)
      this.tried = new Uint8Array((bits >> 3) + 1);
  }

  /** Whether there is a match that starts at `from` or later. */
  find(from = 0): boolean {
    for (let start = from; start <= this.text.length; start += widthAt(this.text, start)) {
      if (this.matchesAt(start)) return true;
    }
    return false;
  }

  *matches(): Generator<Match> {
    const { text, slots, program } = this;
    for (let from = 0; this.find(from);) {
      const [start, end] = slots;
      const groups = Array.from({ length: program.pattern.groupCount + 1 }, (_, number) =>
        this.captured(2 * number),
      );
      yield { start, groups };
      from = end > start ? end : end + widthAt(text, end);
      this.forgetMatch(end);
    }
  }

  /** The forks that led to a match did not fail, and the next search can meet those at its end again. */
  private forgetMatch(end: number): void {
    const { forkCount, slotCount } = this.program;
    this.slots.fill(-1);
    this.trail.length = 0;
    this.steps += (forkCount >> 3) + slotCount;
    this.tried?.fill(0, (end * forkCount) >> 3, (((end + 1) * forkCount) >> 3) + 1);
  }

  private captured(slot: number): string | undefined {
    return this.slots[slot + 1] < 0 ? undefined : this.text.slice(this.slots[slot], this.slots[slot + 1]);
  }

  private matchesAt(start: number): boolean {
    const { trail, slots } = this;
    if (this.run(this.program.entry, start)) return true;
    while (trail.length > 0) {
      const offset = trail.pop()!;
      const target = trail.pop()!;
      if (target < 0) slots[~target] = offset;
      else if (this.run(target, offset)) return true;
    }
    return false;
  }

  /** Follows first choices until the match or a failure, and leaves the other choices on the trail. */
  private run(entry: number, at: number): boolean {
    const { text, slots, trail } = this;
    const { instructions } = this.program;
    for (let index = entry; ; index = instructions[index].next) {
      if (++this.steps > MAX_SEARCH_STEPS) {
        throw new SixfoldError(
          'LIMIT',
          `A regular expression took more than ${MAX_SEARCH_STEPS} steps on one text.`,
        );
      }
      const { op, operand, leaf, other } = instructions[index];
      switch (op) {
        case 'character':
          if (at === text.length || !leaf!.takesAt(text, at)) return false;
          at += widthAt(text, at);
          break;
        case 'fork':
          if (!this.isFirstTry(operand, at)) return false;
          trail.push(other, at);
          break;
        case 'save':
          trail.push(~operand, slots[operand]);
          slots[operand] = at;
          break;
        case 'assertion':
          if (!leaf!.holdsAt(text, at)) return false;
          break;
        case 'progress':
          if (slots[operand] === at) return false;
          break;
        case 'backReference':
          at = this.afterRepetition(this.captured(operand) ?? '', at);
          if (at < 0) return false;
          break;
        case 'match':
          return true;
      }
    }
  }

  private isFirstTry(fork: number, at: number): boolean {
    if (!this.tried) return true;
    const bit = at * this.program.forkCount + fork;
    const before = this.tried[bit >> 3];
    this.tried[bit >> 3] |= 1 << (bit & 7);
    return this.tried[bit >> 3] !== before;
  }

  /** The offset after `earlier` if the text repeats it at `at`, and otherwise -1. */
  private afterRepetition(earlier: string, at: number): number {
    const here = this.text.slice(at, at + earlier.length);
    this.steps += here.length;
    if (here.length < earlier.length) return -1;
    const same = this.program.pattern.ignoreCase
      ? here.toLowerCase() === earlier.toLowerCase()
      : here === earlier;
    return same ? at + here.length : -1;
  }
}
