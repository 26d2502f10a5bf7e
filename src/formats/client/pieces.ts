import type { InputPiece } from '../../rpc/protocol.js';
import type { Chunk, OpenInput } from '../input/input.js';
import { hasLoneSurrogate } from '../../terms/grammar.js';

/** The most input in one message. Copying it takes the calling thread about a millisecond. */
const PIECE_LENGTH = 1 << 19;
/** Text is encoded in parts, since Chromium copies a string first, and a large copy needs fresh memory each time. */
const PART_LENGTH = 1 << 14;
/** A slow source's input is sent after this long, so that progress shows. */
const PIECE_MS = 50;

/** Cuts large chunks and gathers small ones, so that the number of messages follows the size of the input alone. */
export function piecesOf(source: OpenInput): () => Promise<InputPiece> {
  let chunk: Chunk | undefined = '';
  let used = 0;
  let isAtStart = true;
  return async () => {
    if (source.blob) return { content: [], length: 0, isLast: true, blob: source.blob };
    const content: Chunk[] = [];
    const deadline = Date.now() + PIECE_MS;
    let room = PIECE_LENGTH;
    while (chunk !== undefined && room > 0) {
      if (used < chunk.length) {
        // A copy: the source may reuse its buffer, and a message would take all of it along.
        const part = chunk.slice(used, used + room);
        // Text travels as UTF-8. The mark says so, whatever encoding its XML declaration names.
        if (isAtStart && typeof part === 'string' && part[0] !== '\uFEFF') content.push('\uFEFF');
        isAtStart = false;
        content.push(typeof part === 'string' ? forTransfer(part) : part);
        used += part.length;
        room -= part.length;
      } else if (content.length > 0 && Date.now() > deadline) {
        break;
      } else {
        chunk = await source.read();
        used = 0;
      }
    }
    return { content, length: PIECE_LENGTH - room, isLast: chunk === undefined };
  };
}

const encoder = new TextEncoder();
// Chromium's `encode` takes several times as long as `encodeInto`.
let scratch: Uint8Array | undefined;

/** Bytes change threads without a copy. Text that UTF-8 cannot hold stays text, so that the reader can name the fault. */
function forTransfer(text: string): Chunk {
  if (hasLoneSurrogate(text)) return text;
  scratch ??= new Uint8Array(3 * PIECE_LENGTH);
  let length = 0;
  for (let from = 0, to; from < text.length; from = to) {
    to = from + PART_LENGTH;
    if (text.codePointAt(to - 1)! > 0xffff) to++;
    length += encoder.encodeInto(text.slice(from, to), scratch.subarray(length)).written;
  }
  return scratch.slice(0, length);
}
