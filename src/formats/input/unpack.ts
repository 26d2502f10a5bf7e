/** Looks at a document's first bytes, to undo its compression and to choose its decoder. */
import { describe } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { chooseDecoder, type Decoder, type EncodingHints } from './encoding.js';
import { gunzip } from './gzip.js';
import type { Chunk } from './input.js';
import { errorAt } from './reader.js';
import { Utf8Decoder } from './utf8.js';

const SIGNATURE_LENGTH = 10;
/** An XML declaration ends well within this. */
const START_LENGTH = 1024;
const OPEN_DECLARATION = /^\s*(?:<\?xml[^>]*|<\?xm|<\?x|<\?|<|)$/;

const GZIP = '\x1f\x8b';
const BACKUP = '\x89SIXFOLD';
const ARCHIVES = {
  zip: 'PK\x03\x04',
  bzip2: 'BZh91AY&SY',
  xz: '\xfd7zXZ',
  Zstandard: '\x28\xb5\x2f\xfd',
  'gzip twice': GZIP,
};

interface Peeked {
  /** A character for each of the first bytes. Undefined for text. */
  readonly start?: string;
  /** The whole input. */
  readonly chunks: AsyncIterable<Chunk>;
}

interface Unpacked {
  readonly chunks: AsyncIterable<Chunk>;
  readonly decoder: Decoder;
}

export async function unpack(input: AsyncIterable<Chunk>, hints: EncodingHints): Promise<Unpacked> {
  const { start, chunks } = await inflate(input);
  if (start === undefined) return { chunks, decoder: new Utf8Decoder() };
  if (start.startsWith(BACKUP))
    throw errorAt('SYNTAX', 'This is a backup of a store. Pass it to restoreStore()', 1);
  // The fourth byte of bzip2 is its block size.
  const signature = start.replace(/^BZh\d/, 'BZh9');
  const archive = Object.entries(ARCHIVES).find(([, sign]) => signature.startsWith(sign));
  if (archive) throw errorAt('SYNTAX', `The file is compressed with ${archive[0]}. Unpack it first`, 1);
  return { chunks, decoder: chooseDecoder(start, hints) };
}

/** Undoes gzip, if the input is so compressed. */
export async function inflate(input: AsyncIterable<Chunk>): Promise<Peeked> {
  const peeked = await peek(checked(input));
  return peeked.start?.startsWith(GZIP) ? peek(gunzip(peeked.chunks)) : peeked;
}

async function* checked(chunks: AsyncIterable<unknown>): AsyncGenerator<Chunk> {
  for await (const chunk of chunks) {
    if (typeof chunk === 'string') yield chunk;
    // Other views count their length in other units, or have none.
    else if (ArrayBuffer.isView(chunk))
      yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
    else throw new SixfoldError('INVALID_ARGUMENT', `A chunk must be text or bytes, not ${describe(chunk)}.`);
  }
}

async function peek(source: AsyncGenerator<Chunk>): Promise<Peeked> {
  const seen: Chunk[] = [];
  let start: string | undefined = '';
  while (start !== undefined && isTooShort(start)) {
    const { done, value } = await source.next();
    if (done) break;
    if (value.length === 0) continue;
    if (typeof value === 'string') start = undefined;
    else start += String.fromCharCode(...value.subarray(0, START_LENGTH - start.length));
    // A source may reuse its buffer, so a chunk is copied if another is read after it.
    seen.push(start !== undefined && isTooShort(start) ? value.slice() : value);
  }
  async function* all(): AsyncGenerator<Chunk> {
    try {
      yield* seen.splice(0);
      yield* source;
    } finally {
      await source.return(undefined);
    }
  }
  return { start, chunks: all() };
}

function isTooShort(start: string): boolean {
  return start.length < SIGNATURE_LENGTH || (start.length < START_LENGTH && OPEN_DECLARATION.test(start));
}
