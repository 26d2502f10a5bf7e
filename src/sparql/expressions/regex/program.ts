/** Compiles a pattern to the instructions that `bounded.ts` runs. */
import { SixfoldError } from '../../../errors/error.js';
import { canBeEmpty, type RegexNode, type ParsedRegex, type Repeat } from './syntax.js';

/** The most parts in a pattern once its counted repeats are written out. */
const MAX_PROGRAM_SIZE = 200_000;

/** Tests one character or assertion at an offset. */
class Leaf {
  private readonly sticky: RegExp;
  /** For each ASCII character: 1 if it matches, -1 if not, 0 until that is known. */
  private readonly ascii = new Int8Array(128);

  constructor(source: string, ignoreCase: boolean) {
    this.sticky = new RegExp(source, ignoreCase ? 'iuy' : 'uy');
  }

  holdsAt(text: string, at: number): boolean {
    this.sticky.lastIndex = at;
    return this.sticky.test(text);
  }

  takesAt(text: string, at: number): boolean {
    const unit = text.charCodeAt(at);
    return unit < 128 ? (this.ascii[unit] ||= this.holdsAt(text, at) ? 1 : -1) > 0 : this.holdsAt(text, at);
  }
}

/**
 * Each instruction goes on to `next` unless it fails.
 *
 * - `fork` tries `next`, and `other` if that fails. `operand` is its number among the forks.
 * - `save` puts the offset in slot `operand`, and `progress` fails if the offset is still that one.
 * - `backReference` matches the text between slot `operand` and the slot after it.
 */
interface Instruction {
  readonly op: 'character' | 'assertion' | 'fork' | 'save' | 'progress' | 'backReference' | 'match';
  readonly operand: number;
  readonly leaf: Leaf | undefined;
  next: number;
  other: number;
}

/** Slots `2n` and `2n + 1` hold the start and end of group `n`. */
export class Program {
  readonly instructions: Instruction[] = [];
  readonly entry: number;
  slotCount: number;
  forkCount = 0;
  private size = 0;
  private readonly leaves = new Map<string, Leaf>();

  constructor(readonly pattern: ParsedRegex) {
    this.slotCount = 2 * (pattern.groupCount + 1);
    this.entry = this.compile({ type: 'group', number: 0, body: pattern.root }, this.emit('match', -1));
  }

  private emit(op: Instruction['op'], next: number, operand = 0, leaf?: Leaf): number {
    return this.instructions.push({ op, operand, leaf, next, other: -1 }) - 1;
  }

  private fork(first: number, second: number): number {
    const fork = this.emit('fork', first, this.forkCount++);
    this.instructions[fork].other = second;
    return fork;
  }

  /** Compiles backwards: gives the entry of code that matches `node` and goes on to `next`. */
  private compile(node: RegexNode, next: number): number {
    if (++this.size > MAX_PROGRAM_SIZE) {
      throw new SixfoldError('LIMIT', `A regular expression repeats to more than ${MAX_PROGRAM_SIZE} parts.`);
    }
    switch (node.type) {
      case 'character':
      case 'assertion': {
        const leaf = this.leaves.get(node.source) ?? new Leaf(node.source, this.pattern.ignoreCase);
        this.leaves.set(node.source, leaf);
        return this.emit(node.type, next, 0, leaf);
      }
      case 'backReference':
        return this.emit('backReference', next, 2 * node.number);
      case 'group': {
        const end = this.emit('save', next, 2 * node.number + 1);
        return this.emit('save', this.compile(node.body, end), 2 * node.number);
      }
      case 'sequence':
        return node.items.reduceRight((rest, item) => this.compile(item, rest), next);
      case 'choice':
        return node.items
          .map((item) => this.compile(item, next))
          .reduceRight((rest, item) => this.fork(item, rest));
      case 'repeat':
        return this.repeat(node, next);
    }
  }

  private repeat({ body, min, max, greedy }: Repeat, next: number): number {
    let entry = next;
    if (max === Infinity) {
      entry = this.fork(next, next);
      this.instructions[entry][greedy ? 'next' : 'other'] = this.round(body, entry);
    } else {
      for (let count = min; count < max; count++) {
        const round = this.compile(body, entry);
        entry = greedy ? this.fork(round, next) : this.fork(next, round);
      }
    }
    for (let count = 0; count < min; count++) entry = this.compile(body, entry);
    return entry;
  }

  /** One round of a loop. Without back-references, an empty round ends at a fork that was already tried. */
  private round(body: RegexNode, loop: number): number {
    if (!this.pattern.hasBackReference || !canBeEmpty(body)) return this.compile(body, loop);
    const slot = this.slotCount++;
    return this.emit('save', this.compile(body, this.emit('progress', loop, slot)), slot);
  }
}
