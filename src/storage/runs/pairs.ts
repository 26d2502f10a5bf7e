import { type ByteReader, type ByteWriter, malformed } from './bytes.js';
import type { Run, RunBuilder, RunType } from './run.js';
import { orderOfTexts } from './sort-texts.js';

const PAIR_WEIGHT = 4;
const PAIR_MEMORY = 48;

/** A run of (number, text) pairs. Its type says whether it is ordered by number, or by text and then number. */
export class Pairs implements Run<Pairs> {
  readonly length: number;

  constructor(
    readonly type: PairsType,
    readonly numbers: readonly number[],
    readonly texts: readonly string[],
  ) {
    this.length = numbers.length;
  }

  /** Counts two bytes a character: engines need one for Latin-1, but do not say when they manage it. */
  get memory(): number {
    return 2 * this.weigh(0, this.length) + PAIR_MEMORY * this.length;
  }

  compare(at: number, other: Pairs, otherAt: number): number {
    if (this.type.byText) {
      const a = this.texts[at];
      const b = other.texts[otherAt];
      if (a !== b) return a < b ? -1 : 1;
    }
    return this.numbers[at] - other.numbers[otherAt];
  }

  weigh(from: number, to: number): number {
    let weight = (to - from) * PAIR_WEIGHT;
    for (let at = from; at < to; at++) weight += this.texts[at].length;
    return weight;
  }

  keyAt(at: number): Pairs {
    return new Pairs(this.type, [this.numbers[at]], [this.type.byText ? this.texts[at] : '']);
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
  write(writer: ByteWriter): void {
    const { numbers, texts } = this;
    writer.uint(this.length);
    if (this.length === 0) return;
    const shared = texts.map((text, at) => (at === 0 ? 0 : sharedLength(texts[at - 1], text)));
    writer.text(texts.map((text, at) => text.slice(shared[at])).join(''));
    for (let at = 0; at < this.length; at++) {
      writer.int(numbers[at] - (at === 0 ? 0 : numbers[at - 1]));
      writer.uint(shared[at]);
      writer.uint(texts[at].length - shared[at]);
    }
  }
}

/** Never ends inside a surrogate pair, whose halves UTF-8 cannot hold apart. */
function sharedLength(a: string, b: string): number {
  const shorter = Math.min(a.length, b.length);
  let length = 0;
  while (length < shorter && a.charCodeAt(length) === b.charCodeAt(length)) length++;
  return splitsPair(b, length) ? length - 1 : length;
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
          texts.push(run.texts[at]);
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
    const texts: string[] = [];
    let number = 0;
    let text = '';
    let tailStart = 0;
    for (let at = 0; at < length; at++) {
      numbers.push((number += reader.int()));
      text = text.slice(0, reader.uint()) + tails.slice(tailStart, (tailStart += reader.uint()));
      texts.push(text);
    }
    if (tailStart !== tails.length) throw malformed("a page's texts do not add up");
    return new Pairs(this, numbers, texts);
  }
}

/** Maps numbers to texts. */
export const BY_NUMBER = new PairsType(false);

/** A set of pairs in the order of their texts, by UTF-16 unit. */
export const BY_TEXT = new PairsType(true);
