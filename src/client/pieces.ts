import type { Piece } from '../engine/protocol.js';
import type { Chunk, OpenInput } from '../formats/input.js';

/** The most input in one message. Copying it takes the calling thread well under a millisecond. */
const PIECE_LENGTH = 1 << 19;
/** A slow source's input is sent after this long, so that progress shows. */
const PIECE_MS = 50;

/** Cuts large chunks and gathers small ones, so that the number of messages follows the size of the input alone. */
export function piecesOf(source: OpenInput): () => Promise<Piece<Chunk[]>> {
  let chunk: Chunk | undefined = '';
  let used = 0;
  return async () => {
    const content: Chunk[] = [];
    const deadline = Date.now() + PIECE_MS;
    for (let room = PIECE_LENGTH; chunk !== undefined && room > 0;) {
      if (used < chunk.length) {
        // A copy: the source may reuse its buffer, and a message would take all of it along.
        const part = chunk.slice(used, used + room);
        content.push(part);
        used += part.length;
        room -= part.length;
      } else if (content.length > 0 && Date.now() > deadline) {
        break;
      } else {
        chunk = await source.read();
        used = 0;
      }
    }
    return { content, isLast: chunk === undefined };
  };
}
