/** Turns a document's chunks into slices of text that every reader can rely on. */
import { hasLoneSurrogate } from '../../terms/grammar.js';
import type { Decoder, EncodingHints } from './encoding.js';
import { InvalidStatements, UNDECODED } from './invalid-statements.js';
import { errorAt } from './reader.js';
import { unpack } from './unpack.js';
import { type Decoded, Utf8Decoder } from './utf8.js';

/**
 * How much input is parsed between two chances to flush, report progress or cancel. Small slices are quicker
 * too: their memory is reused, and one character outside Latin-1 doubles the width of just one slice.
 */
export const SLICE_LENGTH = 2 ** 15;

const LF = 0x0a;
const CR = 0x0d;
const DOT = 0x2e;
const LONE_SURROGATES = /[\ud800-\udfff]/gu;

/** Reads some lines of UTF-8 without their being decoded. */
export interface Shortcut {
  readonly isWorthTrying: boolean;
  /** Returns how many bytes of whole lines it has read. */
  read(bytes: Uint8Array): number;
  /** How many lines those were. */
  readonly lineCount: number;
  /** Hears that it had to leave so many bytes to the slices. */
  passOver(length: number): void;
}

/**
 * Each slice has about `SLICE_LENGTH` units at most, possibly none, and does not end between CR and LF. It is well-formed
 * Unicode, but for `UNDECODED` where invalid statements are skipped. Gzip is undone, and a byte order mark is dropped.
 * An empty slice stands for the lines that the shortcut has read.
 */
export async function* textSlices(
  input: AsyncIterable<string | Uint8Array>,
  hints: EncodingHints,
  invalid = new InvalidStatements(),
  findShortcut?: () => Shortcut | undefined,
): AsyncGenerator<string> {
  const { chunks, decoder } = await unpack(input, hints);
  const slicer = new Slicer(decoder, invalid);
  for await (const chunk of chunks) {
    for (let at = 0, end; at < chunk.length; at = end) {
      end = at + SLICE_LENGTH;
      if (typeof chunk === 'string') {
        yield slicer.text(chunk.slice(at, end));
        continue;
      }
      const bytes = chunk.subarray(at, end);
      const shortcut = findShortcut?.();
      if (!shortcut?.isWorthTrying || !(decoder instanceof Utf8Decoder)) {
        yield slicer.bytes(bytes);
        continue;
      }
      const taken = slicer.holdsNothing && !decoder.isInsideCharacter ? shortcut.read(bytes) : 0;
      end = at + (taken || endOfStatement(bytes));
      if (taken) slicer.line += shortcut.lineCount;
      else shortcut.passOver(end - at);
      yield taken ? '' : slicer.bytes(bytes.subarray(0, end - at));
    }
  }
  const rest = slicer.end();
  if (rest) yield rest;
}

/** After the first line that ends in a dot, or else at the end. */
function endOfStatement(bytes: Uint8Array): number {
  for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) {
    if (bytes[bytes[at - 1] === CR ? at - 2 : at - 1] === DOT) return at + 1;
  }
  return bytes.length;
}

class Slicer {
  line = 1;
  /** A final CR or high surrogate, whose meaning depends on what follows. */
  private held = '';
  private isAtStart = true;

  constructor(
    private readonly decoder: Decoder,
    private readonly invalid: InvalidStatements,
  ) {}

  get holdsNothing(): boolean {
    return this.held === '';
  }

  bytes(bytes: Uint8Array): string {
    return this.next(this.decoder.decode(bytes));
  }

  text(text: string): string {
    const problem = this.decoder.end();
    return this.next({ text: problem ? UNDECODED + text : text, problem });
  }

  end(): string {
    const problem = this.decoder.end();
    return this.checked(problem ? this.held + UNDECODED : this.held, problem);
  }

  private next(decoded: Decoded): string {
    let text = this.held + decoded.text;
    if (this.isAtStart && text) {
      this.isAtStart = false;
      if (text[0] === '\uFEFF') text = text.slice(1);
    }
    const last = text.charCodeAt(text.length - 1);
    const isOpen = last === CR || (last >= 0xd800 && last <= 0xdbff);
    this.held = isOpen ? text.slice(-1) : '';
    return this.checked(isOpen ? text.slice(0, -1) : text, decoded.problem);
  }

  private checked(text: string, problem = 'The text holds a lone surrogate'): string {
    const { invalid } = this;
    if (hasLoneSurrogate(text)) {
      if (invalid.areSkipped) {
        invalid.undecoded = problem;
        return text.replace(LONE_SURROGATES, UNDECODED);
      }
      const before = text.slice(0, text.search(LONE_SURROGATES));
      invalid.skip(errorAt('SYNTAX', problem, this.line + countLineBreaks(before)));
    }
    if (!invalid.areSkipped) this.line += countLineBreaks(text);
    return text;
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
