/** The bytes that are being read. All readers share them, since none waits for anything while it uses them. */
import { SLICE_LENGTH } from '../input/text-slices.js';

/** A term is put together in place, by writing its start over what was read before it. The first term has this room. */
export const MARGIN = 1024;

/** The most bytes in a term that is read from the window. */
export const MAX_TERM_BYTES = MARGIN + SLICE_LENGTH;

/** Where a term that comes as a string is encoded. */
export const SPARE = MAX_TERM_BYTES + 8;

export const bytes = new Uint8Array(SPARE + 3 * MAX_TERM_BYTES + 8);
export const words = new DataView(bytes.buffer);

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Undefined if the bytes are not UTF-8. */
export function decode(from: number, to: number, source: Uint8Array = bytes): string | undefined {
  try {
    return decoder.decode(source.subarray(from, to));
  } catch {
    return undefined;
  }
}

/** By the number of bytes after the first, the least code point that needs them. */
const LEAST_POINTS = [0, 0x80, 0x800, 0x10000];

const ONES = 0x01010101;
const TOPS = 0x80808080 | 0;

/** Which byte of a word, counted from its lowest, is the first that has its top bit set. */
const firstMarked = (marks: number): number => (31 - Math.clz32(marks & -marks)) >> 3;

/** Where the next ">" is. Precondition: there is one. */
export function endOfIri(at: number): number {
  for (; ; at += 4) {
    const word = words.getInt32(at, true) ^ 0x3e3e3e3e;
    const marks = (word - ONES) & ~word & TOPS;
    if (marks !== 0) return at + firstMarked(marks);
  }
}

/** Where the next quote, backslash or byte up to a carriage return is. Precondition: there is one. */
export function endOfText(at: number): number {
  for (; ; at += 4) {
    const word = words.getInt32(at, true);
    const marks =
      (((word ^ 0x22222222) - ONES) | ((word ^ 0x5c5c5c5c) - ONES) | (word - 0x0e0e0e0e)) & ~word & TOPS;
    if (marks !== 0) return at + firstMarked(marks);
  }
}

export function isAscii(from: number, to: number): boolean {
  let all = 0;
  for (; from + 4 <= to; from += 4) all |= words.getInt32(from, true);
  for (; from < to; from++) all |= bytes[from];
  return (all & TOPS) === 0;
}

/** How many UTF-16 units some bytes stand for, or -1 if they are not UTF-8. */
export function countUnits(from: number, to: number): number {
  let units = 0;
  while (from < to) {
    const first = bytes[from++];
    units++;
    if (first < 0x80) continue;
    const more = Math.clz32(~first << 24) - 1;
    if (more < 1 || more > 3 || from + more > to) return -1;
    let point = first & (0x3f >> more);
    for (const end = from + more; from < end; from++) {
      if ((bytes[from] & 0xc0) !== 0x80) return -1;
      point = (point << 6) | (bytes[from] & 0x3f);
    }
    if (point < LEAST_POINTS[more] || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff)) return -1;
    if (more === 3) units++;
  }
  return units;
}
