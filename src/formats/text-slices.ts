/** Turns a document's chunks into slices of text that every reader can rely on. */
import { describe } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import { hasLoneSurrogate } from '../terms/grammar.js';
import { errorAt } from './reader.js';
import { type Decoded, Utf8Decoder } from './utf8.js';

/**
 * How much input is parsed between two chances to flush, report progress or cancel. Small slices are quicker
 * too: their memory is reused, and one character outside Latin-1 doubles the width of just one slice.
 */
export const SLICE_LENGTH = 2 ** 15;

const CR = 0x0d;
const SPLIT_CHARACTER = 'A character is incomplete: the document is cut off, or is not UTF-8';

/**
 * Each slice is well-formed Unicode of about `SLICE_LENGTH` units at most, possibly empty, and none ends between
 * CR and LF. A leading byte order mark is dropped.
 */
export async function* textSlices(chunks: AsyncIterable<string | Uint8Array>): AsyncGenerator<string> {
  const slicer = new Slicer();
  for await (const given of chunks) {
    const chunk = typeof given === 'string' ? given : bytesOf(given);
    for (let at = 0; at < chunk.length; at += SLICE_LENGTH) {
      const end = at + SLICE_LENGTH;
      yield typeof chunk === 'string'
        ? slicer.text(chunk.slice(at, end))
        : slicer.bytes(chunk.subarray(at, end));
    }
  }
  const rest = slicer.end();
  if (rest) yield rest;
}

/** Other views count their length in other units, or have none. */
function bytesOf(chunk: unknown): Uint8Array {
  if (ArrayBuffer.isView(chunk)) return new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
  throw new SixfoldError('INVALID_ARGUMENT', `A chunk must be text or bytes, not ${describe(chunk)}.`);
}

class Slicer {
  private readonly utf8 = new Utf8Decoder();
  /** A final CR or high surrogate, whose meaning depends on what follows. */
  private held = '';
  private isAtStart = true;
  private line = 1;

  bytes(bytes: Uint8Array): string {
    return this.next(this.utf8.decode(bytes));
  }

  text(text: string): string {
    this.checkWholeCharacter();
    return this.next({ text });
  }

  end(): string {
    this.checkWholeCharacter();
    return this.checked(this.held);
  }

  private checkWholeCharacter(): void {
    if (this.utf8.isInsideCharacter) throw this.errorAfter(this.held, SPLIT_CHARACTER);
  }

  private next(decoded: Decoded): string {
    let text = this.held + decoded.text;
    if (decoded.problem) throw this.errorAfter(text, decoded.problem);
    if (this.isAtStart && text) {
      this.isAtStart = false;
      if (text[0] === '\uFEFF') text = text.slice(1);
    }
    const last = text.charCodeAt(text.length - 1);
    const isOpen = last === CR || (last >= 0xd800 && last <= 0xdbff);
    this.held = isOpen ? text.slice(-1) : '';
    return this.checked(isOpen ? text.slice(0, -1) : text);
  }

  private checked(text: string): string {
    if (hasLoneSurrogate(text)) {
      throw this.errorAfter(text.slice(0, text.search(/\p{Surrogate}/u)), 'The text holds a lone surrogate');
    }
    this.line += countLineBreaks(text);
    return text;
  }

  private errorAfter(text: string, problem: string): SixfoldError {
    return errorAt('SYNTAX', problem, this.line + countLineBreaks(text));
  }
}

function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) {
    if (text[at + 1] !== '\n') count++;
  }
  return count;
}
