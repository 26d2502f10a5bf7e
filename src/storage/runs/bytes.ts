/** Variable-length integers and UTF-8 text in byte arrays. */
import { hasCode, SixfoldError } from '../../errors/error.js';

const encoder = new TextEncoder();
// By default a decoder drops a leading U+FEFF, which here is part of someone's text.
const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

const SHORT_TEXT = 200;

export function malformed(what: string): SixfoldError {
  return new SixfoldError('CORRUPT', `The store is damaged: ${what}.`);
}

/** What `read` gives, or undefined if it meets damage. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (hasCode(error, 'CORRUPT')) return undefined;
    throw error;
  }
}

export class ByteWriter {
  bytes = new Uint8Array(256);
  length = 0;

  /** Makes room for `count` more bytes. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const grown = new Uint8Array(2 * (this.length + count));
    grown.set(this.bytes.subarray(0, this.length));
    this.bytes = grown;
  }

  raw(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** A safe integer from 0 up, seven bits a byte, low bits first. */
  uint(value: number): void {
    this.reserve(8);
    for (; value > 0x7fffffff; value = Math.floor(value / 128))
      this.bytes[this.length++] = (value % 128) | 128;
    for (; value > 127; value >>>= 7) this.bytes[this.length++] = value | 128;
    this.bytes[this.length++] = value;
  }

  /** A signed integer, with the sign in the lowest bit. */
  int(value: number): void {
    this.uint(value < 0 ? -2 * value - 1 : 2 * value);
  }

  /** Precondition: no lone surrogate, which the encoder would replace. */
  text(text: string): void {
    // The text is encoded past the room for its length, then moved up to it.
    this.reserve(8 + 3 * text.length);
    const start = this.length + 8;
    let written = 0;
    // A call of the encoder takes longer than copying a short text does.
    for (let unit; text.length < SHORT_TEXT && (unit = text.charCodeAt(written)) < 128;)
      this.bytes[start + written++] = unit;
    if (written < text.length) ({ written } = encoder.encodeInto(text, this.bytes.subarray(start)));
    this.uint(written);
    this.bytes.copyWithin(this.length, start, start + written);
    this.length += written;
  }
}

export class ByteReader {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {}

  get done(): boolean {
    return this.at === this.bytes.length;
  }

  uint(): number {
    const first = this.bytes[this.at++];
    if (first < 128) return first;
    let value = first & 127;
    for (let scale = 128; this.at < this.bytes.length && scale <= 2 ** 49; scale *= 128) {
      const byte = this.bytes[this.at++];
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
    throw malformed('a number in a record is cut off');
  }

  int(): number {
    const value = this.uint();
    return value % 2 === 0 ? value / 2 : -(value + 1) / 2;
  }

  /** A number of items that follow, of which one byte can describe `perByte` at most. */
  count(perByte = 1): number {
    const count = this.uint();
    if (count > (this.bytes.length - this.at) * perByte) throw malformed('a record is shorter than it says');
    return count;
  }

  /** The bytes that have not been read. */
  get rest(): Uint8Array {
    return this.bytes.subarray(this.at);
  }

  text(): string {
    const length = this.count();
    try {
      return decoder.decode(this.bytes.subarray(this.at, (this.at += length)));
    } catch {
      throw malformed('a record holds text that is not UTF-8');
    }
  }
}
