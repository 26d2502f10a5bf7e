import { type ByteReader, type ByteWriter, malformed } from './bytes.js';
import { FrontCoded } from './front-coded.js';
import type { Run, RunBuilder, RunType } from './run.js';
import { orderOfTexts } from './sort-texts.js';

const PAIR_WEIGHT = 4;
const PAIR_MEMORY = 48;

/** A run of (number, text) pairs. Its type says whether it is ordered by number, or by text and then number. */
export class Pairs implements Run<Pairs> {
  readonly length: number;

  /** With `stored`, `known` has gaps for the texts that nobody has asked for yet. */
  constructor(
    readonly type: PairsType,
    readonly numbers: readonly number[],
    private readonly known: readonly string[],
    private stored?: FrontCoded,
    /** Of all the texts, once it is known. */
    private totalLength?: number,
  ) {
    this.length = numbers.length;
  }

  get texts(): readonly string[] {
    if (this.stored) {
      for (let at = 0; at < this.length; at++) this.textAt(at);
      this.stored = undefined;
    }
    return this.known;
  }

  textAt(at: number): string {
    return this.known[at] ?? this.stored!.assemble(at);
  }

  /** Counts two bytes a character: engines need one for Latin-1, but do not say when they manage it. */
  get memory(): number {
    return 2 * this.weigh(0, this.length) + PAIR_MEMORY * this.length;
  }

  compare(at: number, other: Pairs, otherAt: number): number {
    if (this.type.byText) {
      const a = this.textAt(at);
      const b = other.textAt(otherAt);
      if (a !== b) return a < b ? -1 : 1;
    }
    return this.numbers[at] - other.numbers[otherAt];
  }

  weigh(from: number, to: number): number {
    const isWhole = to - from === this.length;
    let length = isWhole ? this.totalLength : undefined;
    if (length === undefined) {
      length = 0;
      for (let at = from; at < to; at++) length += this.textAt(at).length;
      if (isWhole) this.totalLength = length;
    }
    return length + (to - from) * PAIR_WEIGHT;
  }

  keyAt(at: number): Pairs {
    return new Pairs(this.type, [this.numbers[at]], [this.type.byText ? this.textAt(at) : '']);
  }

  slice(from: number, to: number): Pairs {
    if (this.stored) for (let at = from; at < to; at++) this.textAt(at);
    return new Pairs(this.type, this.numbers.slice(from, to), this.known.slice(from, to));
  }

  sorted(): Pairs {
    const { numbers, texts } = this;
    const byNumber = numbers.map((_, at) => at).sort((a, b) => numbers[a] - numbers[b]);
    const order = this.type.byText ? orderOfTexts(texts, byNumber) : byNumber;
    return new Pairs(
      this.type,
      order.map((at) => numbers[at]),
      order.map((at) => texts[at]),
    );
  }

  /** Front-codes the texts, and joins what is left of them so that a page is encoded and decoded in one call. */
  write(writer: ByteWriter, from = 0, to = this.length): void {
    const [numbers, texts] = [this.numbers.slice(from, to), this.texts.slice(from, to)];
    writer.uint(to - from);
    if (from === to) return;
    // Characters are read several times quicker from one string than from many.
    const all = texts.join('');
    const shared: number[] = [];
    let start = 0;
    const tails = texts.map(({ length }, at) => {
      const before = at === 0 ? 0 : texts[at - 1].length;
      shared.push(sharedLength(all, start - before, start, Math.min(before, length)));
      return all.slice(start + shared[at], (start += length));
    });
    writer.text(tails.join(''));
    texts.forEach((text, at) => {
      writer.int(numbers[at] - (at === 0 ? 0 : numbers[at - 1]));
      writer.uint(shared[at]);
      writer.uint(text.length - shared[at]);
    });
  }
}

/** Of two stretches of a text. Never ends inside a surrogate pair, whose halves UTF-8 cannot hold apart. */
function sharedLength(text: string, a: number, b: number, most: number): number {
  let length = 0;
  while (length < most && text.charCodeAt(a + length) === text.charCodeAt(b + length)) length++;
  return splitsPair(text, b + length) ? length - 1 : length;
}

/** Whether cutting well-formed text at `at` would split a surrogate pair. */
export function splitsPair(text: string, at: number): boolean {
  return at < text.length && (text.charCodeAt(at) & 0xfc00) === 0xdc00;
}

class PairsType implements RunType<Pairs> {
  readonly empty: Pairs = new Pairs(this, [], []);

  constructor(readonly byText: boolean) {}

  /** Precondition: the pairs are in this type's order. */
  of(
    numbers: readonly number[],
    texts: readonly string[] = new Array<string>(numbers.length).fill(''),
  ): Pairs {
    return new Pairs(this, numbers, texts);
  }

  builder(): RunBuilder<Pairs> {
    const numbers: number[] = [];
    const texts: string[] = [];
    return {
      push(run, from, to) {
        for (let at = from; at < to; at++) {
          numbers.push(run.numbers[at]);
          texts.push(run.textAt(at));
        }
      },
      finish: () => new Pairs(this, numbers, texts),
    };
  }

  read(reader: ByteReader): Pairs {
    const length = reader.count();
    if (length === 0) return this.empty;
    const tails = reader.text();
    const numbers: number[] = [];
    const [starts, shared] = [new Int32Array(length + 1), new Int32Array(length)];
    let number = 0;
    let tailEnd = 0;
    let textLength = 0;
    let totalLength = 0;
    for (let at = 0; at < length; at++) {
      numbers.push((number += reader.int()));
      const common = reader.uint();
      const tailLength = reader.uint();
      if (common > textLength) throw malformed('a text in a page shares more than the one before it has');
      shared[at] = common;
      starts[at + 1] = tailEnd += tailLength;
      totalLength += textLength = common + tailLength;
    }
    if (tailEnd !== tails.length) throw malformed("a page's texts do not add up");
    const stored = new FrontCoded(tails, starts, shared);
    return new Pairs(this, numbers, stored.known, stored, totalLength);
  }
}

/** Maps numbers to texts. */
export const BY_NUMBER = new PairsType(false);

/** A set of pairs in the order of their texts, by UTF-16 unit. */
export const BY_TEXT = new PairsType(true);
