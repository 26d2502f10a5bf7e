/** The operations that write objects. Each is one commit, or one step of a transaction. */
import type { Call } from '../../engine/call.js';
import type { Piece } from '../../rpc/protocol.js';
import type { Draft } from '../../storage/index.js';
import { ignore } from '../../tasks/serial.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { EncodedObject, Home, Items, WriteQuestions } from '../protocol.js';
import { Chunk } from './chunk.js';

const PIECES_AHEAD = 2;
/** The share of what a write of quads holds at a time, since a value in a chunk weighs several times as much. */
const CHUNK_SHARE = 1 / 5;

interface BulkRequest<T> {
  readonly home: Home;
  /** The rest, if any, is fetched from the client. */
  readonly first: Piece<Items<T>>;
}

export function putAll(
  call: Call<WriteQuestions<EncodedObject>>,
  request: BulkRequest<EncodedObject>,
): Promise<number> {
  return inChunks(call, request, (chunk, objects) => chunk.put(objects));
}

export function update(
  call: Call,
  { home, changes }: { home: Home; changes: EncodedObject },
): Promise<boolean> {
  return call.scope.write(call, true, async (draft) => {
    const chunk = await Chunk.open(draft, home);
    const isMember = await chunk.update(changes);
    await chunk.store();
    return isMember;
  });
}

export function deleteAll(
  call: Call<WriteQuestions<EncodedTerm>>,
  request: BulkRequest<EncodedTerm>,
): Promise<number> {
  return inChunks(call, request, (chunk, ids) => chunk.delete(ids));
}

function inChunks<T>(
  call: Call<WriteQuestions<T>>,
  { home, first }: BulkRequest<T>,
  apply: (chunk: Chunk, items: readonly T[]) => Promise<number>,
): Promise<number> {
  const write = async (draft: Draft): Promise<number> => {
    const { chunkQuads, chunkText } = draft.tuning;
    let chunk: Chunk | undefined;
    let count = 0;
    // The page works on the next pieces meanwhile, and has the second question before it has answered the first.
    const ahead: Promise<Piece<Items<T>>>[] = [];
    for (let piece = first; ;) {
      while (!piece.isLast && ahead.length < PIECES_AHEAD) {
        ahead.push(call.ask('items', undefined));
        ahead.at(-1)!.catch(ignore);
      }
      chunk ??= await Chunk.open(draft, home);
      count += await apply(chunk, piece.content.items);
      chunk.values += piece.content.values;
      chunk.text += piece.content.text;
      if (piece.isLast || Math.max(chunk.values / chunkQuads, chunk.text / chunkText) >= CHUNK_SHARE) {
        await chunk.store();
        chunk = undefined;
      }
      if (piece.isLast) return count;
      piece = await call.idleUntil(ahead.shift()!);
      await call.task.pace();
    }
  };
  return call.scope.write(
    call,
    first.isLast,
    first.isLast ? write : (draft) => draft.gather(() => write(draft)),
  );
}
