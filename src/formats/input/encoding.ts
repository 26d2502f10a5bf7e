import { describe, excerpt } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { UNDECODED } from './invalid-statements.js';
import { errorAt } from './reader.js';
import { type Decoded, invalidBytes, Utf8Decoder } from './utf8.js';

/** Decodes bytes that are cut anywhere, and replaces none in silence. */
export interface Decoder {
  decode(chunk: Uint8Array): Decoded;
  /** Ends the bytes, and tells what is wrong with that. */
  end(): string | undefined;
}

export interface EncodingHints {
  /** The app's own word. */
  readonly encoding?: string;
  readonly contentType?: string;
}

const CHARSET = /;\s*charset\s*=\s*"?([^\s";]+)/i;
const XML_ENCODING = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)["']/;

export function checkEncoding(label: string): void {
  if (encodingNamed(label)) return;
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    `The option encoding must name an encoding such as "windows-1252", not ${describe(label)}.`,
  );
}

/** `start` has a character for each of the document's first bytes. */
export function chooseDecoder(start: string, { encoding, contentType }: EncodingHints): Decoder {
  const name = shownByBytes(start) ?? encodingNamed(encoding) ?? declared(start, contentType);
  return name === 'utf-8' ? new Utf8Decoder() : new OtherDecoder(name);
}

function shownByBytes(start: string): string | undefined {
  if (start.startsWith('\xef\xbb\xbf')) return 'utf-8';
  if (start.startsWith('\xff\xfe\0\0') || start.startsWith('\0\0\xfe\xff')) {
    throw errorAt('SYNTAX', 'The file is in UTF-32, which cannot be read. Save it as UTF-8', 1);
  }
  // Without a mark, UTF-16 shows in the zero byte of the first character, which is ASCII in nearly any document.
  if (start.startsWith('\xff\xfe') || start[1] === '\0') return 'utf-16le';
  if (start.startsWith('\xfe\xff') || start[0] === '\0') return 'utf-16be';
  return undefined;
}

function declared(start: string, contentType = ''): string {
  const inXml = XML_ENCODING.exec(start)?.[1];
  const name = encodingNamed(CHARSET.exec(contentType)?.[1]) ?? encodingNamed(inXml ?? 'utf-8');
  if (!name) {
    const problem = `The XML declaration names the unknown encoding ${excerpt(inXml!)}. Pass the encoding option`;
    throw errorAt('SYNTAX', problem, 1);
  }
  // The bytes have ruled UTF-16 out. Tools that convert a file often leave its declaration as it was.
  return name.startsWith('utf-16') ? 'utf-8' : name;
}

function encodingNamed(label: string | undefined): string | undefined {
  if (label === undefined) return undefined;
  // Browsers take ASCII for Windows-1252, in which no byte is an error, so UTF-8 would be misread in silence.
  if (/^(?:us-)?ascii$/i.test(label)) return 'utf-8';
  try {
    return new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

class OtherDecoder implements Decoder {
  private readonly strict: TextDecoder;
  /** Keeps step with the strict one, which cannot tell where it failed. */
  private readonly lenient: TextDecoder;
  /** The strict decoder has lost its place then, and each U+FFFD is taken for invalid bytes. */
  private hasFailed = false;

  constructor(name: string) {
    this.strict = new TextDecoder(name, { fatal: true, ignoreBOM: true });
    this.lenient = new TextDecoder(name, { ignoreBOM: true });
  }

  decode(chunk: Uint8Array): Decoded {
    const text = this.lenient.decode(chunk, { stream: true });
    try {
      if (!this.hasFailed) return { text: this.strict.decode(chunk, { stream: true }) };
    } catch {
      this.hasFailed = true;
    }
    if (!text.includes('\uFFFD')) return { text };
    const problem = invalidBytes(this.strict.encoding.toUpperCase());
    return { text: text.replaceAll('\uFFFD', UNDECODED), problem };
  }

  end(): string | undefined {
    if (this.lenient.decode() === '') return undefined;
    return `A character is incomplete: the document is cut off, or is not ${this.strict.encoding.toUpperCase()}`;
  }
}
