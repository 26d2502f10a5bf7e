import type { QuadBatcher, TermIndex } from '../../terms/batch.js';
import { asEncodedTerm, type EncodedTerm } from '../../terms/encoded-term.js';
import { hasLoneSurrogate } from '../../terms/grammar.js';
import { ByteSet } from './byte-set.js';
import { bytes, countUnits, decode, isAscii, MAX_TERM_BYTES, SPARE } from './window.js';

/** New terms are cut from one string of about this length, which each of them keeps alive. */
const DECODED_TOGETHER = 4096;

const encoder = new TextEncoder();
const spare = bytes.subarray(SPARE);

/** Finds the terms of one batch by their UTF-8, so that a term which the batch has already needs no string. */
export class ByteIndex implements TermIndex {
  readonly members = new ByteSet();
  readonly generation: number;
  /** The terms that the window cannot hold. */
  private readonly others = new Map<EncodedTerm, number>();
  /** Of the last members of the set, which are not yet in the batch, as strings. */
  private lengths: number[] = [];

  constructor(private readonly into: QuadBatcher) {
    this.generation = into.generation;
    into.indexWith(this);
  }

  /** Adds the term that the set has just missed. Returns its index, or -1 if it is not UTF-8. */
  addBytes(from: number, to: number): number {
    const { members, lengths } = this;
    const length = isAscii(from, to) ? to - from : countUnits(from, to);
    if (length < 0) return -1;
    members.add(from, to);
    const index = members.size - 1;
    if (members.starts[index] - members.starts[members.size - lengths.push(length)] > DECODED_TOGETHER)
      this.deliver();
    return index;
  }

  /** Gives the batch the terms that it lacks. Nobody else may use the batch before. */
  deliver(): void {
    const { lengths } = this;
    if (lengths.length === 0) return;
    const { size, starts, content } = this.members;
    const text = decode(starts[size - lengths.length], starts[size], content)!;
    for (let at = 0, start = 0; at < lengths.length; at++)
      this.into.add(asEncodedTerm(text.slice(start, (start += lengths[at]))));
    this.lengths = [];
  }

  get(term: EncodedTerm): number | undefined {
    if (!fitsWindow(term)) return this.others.get(term);
    const index = this.members.find(SPARE, encode(term));
    return index < 0 ? undefined : index;
  }

  set(term: EncodedTerm, index: number): void {
    const { members } = this;
    if (index < members.size) return;
    if (fitsWindow(term)) {
      const end = encode(term);
      members.find(SPARE, end);
      members.add(SPARE, end);
    } else {
      this.others.set(term, index);
      members.skip();
    }
  }
}

function fitsWindow(term: EncodedTerm): boolean {
  return term.length <= MAX_TERM_BYTES && !hasLoneSurrogate(term);
}

/** Returns where its bytes end. */
function encode(term: EncodedTerm): number {
  return SPARE + encoder.encodeInto(term, spare).written;
}
