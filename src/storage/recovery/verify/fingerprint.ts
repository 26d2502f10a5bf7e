import { hashText } from '../../../terms/hash.js';
import type { Pairs } from '../../runs/pairs.js';

/** 64 bits that stand for a set, whatever the order of its entries. They let two tables be compared in one scan each. */
export class Fingerprint {
  size = 0;
  private first = 0;
  private second = 0;

  /** Adds the entry that consists of four 32-bit words. */
  add(a: number, b: number, c: number, d: number): void {
    this.size++;
    this.first = (this.first + mix(mix(mix(mix(1, a), b), c), d)) | 0;
    this.second = (this.second + mix(mix(mix(mix(2, d), c), b), a)) | 0;
  }

  addPairs({ numbers, texts }: Pairs): void {
    numbers.forEach((number, at) => {
      this.add(number | 0, Math.floor(number / 2 ** 32), hashText(texts[at]), texts[at].length);
    });
  }

  equals(other: Fingerprint): boolean {
    return this.size === other.size && this.first === other.first && this.second === other.second;
  }
}

/** Every bit of the word reaches every bit of the result, so that errors in two entries do not cancel in a sum. */
function mix(hash: number, word: number): number {
  hash = Math.imul(hash ^ word, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return hash ^ (hash >>> 13);
}
