import { UNDECODED } from './invalid-statements.js';

const STRICT = { fatal: true, ignoreBOM: true };

/** Text. If there is a `problem`, it has `UNDECODED` for each sequence of invalid bytes. */
export interface Decoded {
  readonly text: string;
  readonly problem?: string;
}

export function invalidBytes(encoding: string): string {
  return `The bytes are not valid ${encoding}. Pass the file's encoding as the encoding option, such as "windows-1252"`;
}

/**
 * Decodes UTF-8 that is cut anywhere. It carries a split character itself: `TextDecoder` is faster outside its
 * streaming mode, and without hidden state the place of an invalid byte can be found.
 */
export class Utf8Decoder {
  private readonly decoder = new TextDecoder('utf-8', STRICT);
  private carried = new Uint8Array(0);

  get isInsideCharacter(): boolean {
    return this.carried.length > 0;
  }

  end(): string | undefined {
    if (!this.isInsideCharacter) return undefined;
    this.carried = new Uint8Array(0);
    return 'A character is incomplete: the document is cut off, or is not UTF-8 and needs the encoding option';
  }

  decode(chunk: Uint8Array): Decoded {
    const bytes = this.isInsideCharacter ? concatenate(this.carried, chunk) : chunk;
    const end = endOfWholeCharacters(bytes);
    // A copy, because the source may reuse its buffer.
    this.carried = new Uint8Array(bytes.subarray(end));
    try {
      return { text: this.decoder.decode(bytes.subarray(0, end)) };
    } catch {
      return { text: decodeInvalid(bytes.subarray(0, end)), problem: invalidBytes('UTF-8') };
    }
  }
}

function concatenate(first: Uint8Array, second: Uint8Array): Uint8Array {
  const joined = new Uint8Array(first.length + second.length);
  joined.set(first);
  joined.set(second, first.length);
  return joined;
}

function endOfWholeCharacters(bytes: Uint8Array): number {
  for (let back = 1; back <= 3 && back <= bytes.length; back++) {
    // The leading ones of a character's first byte give its length; a continuation byte has exactly one.
    const leadingOnes = Math.clz32(~bytes[bytes.length - back] << 24);
    if (leadingOnes !== 1) return leadingOnes > back && leadingOnes <= 4 ? bytes.length - back : bytes.length;
  }
  return bytes.length;
}

/** A lenient decoder writes U+FFFD for invalid bytes, so the text is decoded between the U+FFFD that it really has. */
function decodeInvalid(bytes: Uint8Array): string {
  const lenient = new TextDecoder('utf-8', { ignoreBOM: true });
  const parts: string[] = [];
  let start = 0;
  const addPart = (end?: number): unknown =>
    parts.push(lenient.decode(bytes.subarray(start, end)).replaceAll('\uFFFD', UNDECODED));
  for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 1)) {
    if (bytes[at + 1] !== 0xbf || bytes[at + 2] !== 0xbd) continue;
    addPart(at);
    start = at + 3;
  }
  addPart();
  return parts.join('\uFFFD');
}
