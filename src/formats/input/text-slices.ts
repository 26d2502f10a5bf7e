/** Turns a document's chunks into slices of text that every reader can rely on. */
import type { SixfoldError } from '../../errors/error.js';
import { hasLoneSurrogate } from '../../terms/grammar.js';
import type { Decoder, EncodingHints } from './encoding.js';
import { errorAt } from './reader.js';
import { unpack } from './unpack.js';
import type { Decoded } from './utf8.js';

/**
 * How much input is parsed between two chances to flush, report progress or cancel. Small slices are quicker
 * too: their memory is reused, and one character outside Latin-1 doubles the width of just one slice.
 */
export const SLICE_LENGTH = 2 ** 15;

const CR = 0x0d;

/**
 * Each slice is well-formed Unicode of about `SLICE_LENGTH` units at most, possibly empty, and none ends between
 * CR and LF. Gzip is undone, and a leading byte order mark is dropped.
 */
export async function* textSlices(
  input: AsyncIterable<string | Uint8Array>,
  hints: EncodingHints,
): AsyncGenerator<string> {
  const { chunks, decoder } = await unpack(input, hints);
  const slicer = new Slicer(decoder);
  for await (const chunk of chunks) {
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

class Slicer {
  /** A final CR or high surrogate, whose meaning depends on what follows. */
  private held = '';
  private isAtStart = true;
  private line = 1;

  constructor(private readonly decoder: Decoder) {}

  bytes(bytes: Uint8Array): string {
    return this.next(this.decoder.decode(bytes));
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
    const problem = this.decoder.end();
    if (problem) throw this.errorAfter(this.held, problem);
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
      throw this.errorAfter(
        text.slice(0, text.search(/[\ud800-\udfff]/u)),
        'The text holds a lone surrogate',
      );
    }
    this.line += countLineBreaks(text);
    return text;
  }

  private errorAfter(text: string, problem: string): SixfoldError {
    return errorAt('SYNTAX', problem, this.line + countLineBreaks(text));
  }
}

export function countLineBreaks(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  for (let at = text.indexOf('\r'); at >= 0; at = text.indexOf('\r', at + 1)) {
    if (text[at + 1] !== '\n') count++;
  }
  return count;
}
