/** The operations that write objects. Each is one commit, or one step of a transaction. */
import type { Call } from '../../engine/call.js';
import type { Piece } from '../../rpc/protocol.js';
import { ignore } from '../../tasks/serial.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import type { EncodedObject, Home, Items, WriteQuestions } from '../protocol.js';
import { Chunk } from './chunk.js';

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
  return call.scope.write(call, first.isLast, async (draft) => {
    const { chunkQuads, chunkText } = draft.tuning;
    let chunk: Chunk | undefined;
    let count = 0;
    for (let piece = first; ;) {
      // The page makes the next piece while this one is worked on.
      const next = piece.isLast ? undefined : call.ask('items', undefined);
      next?.catch(ignore);
      chunk ??= await Chunk.open(draft, home);
      count += await apply(chunk, piece.content.items);
      chunk.values += piece.content.values;
      chunk.text += piece.content.text;
      if (!next || chunk.values >= chunkQuads || chunk.text >= chunkText) {
        await chunk.store();
        chunk = undefined;
      }
      if (!next) return count;
      piece = await call.idleUntil(next);
      await call.task.pace();
    }
  });
}
