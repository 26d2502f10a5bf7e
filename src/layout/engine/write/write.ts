/** The operations that write objects. Each is one commit, or one step of a transaction. */
import type { Call } from '../../../engine/call.js';
import type { Piece } from '../../../rpc/protocol.js';
import type { Draft } from '../../../storage/index.js';
import { ignore } from '../../../tasks/serial.js';
import type { EncodedTerm } from '../../../terms/encoded-term.js';
import type { EncodedObject, Home, Items, WriteQuestions } from '../../protocol.js';
import { Additions } from './additions.js';
import { Chunk } from './chunk.js';

const PIECES_AHEAD = 2;
/** The share of what a write of quads holds at a time, since a value in a chunk weighs several times as much. */
const CHUNK_SHARE = 1 / 5;

interface BulkRequest<T> {
  readonly home: Home;
  /** The rest, if any, is fetched from the client. */
  readonly first: Piece<Items<T>>;
}

/** Takes the pieces of a write in turn, and may hold them back until `store`. */
interface Sink<T> {
  /** Returns how many of the items count. */
  add(piece: Items<T>): Promise<number>;
  store(): Promise<void>;
}

export function putAll(
  call: Call<WriteQuestions<EncodedObject>>,
  { home, first }: BulkRequest<EncodedObject>,
): Promise<number> {
  return inPieces(call, first, (draft) => {
    const chunks = new Chunks<EncodedObject>(draft, home, (chunk, objects) => chunk.put(objects));
    if (first.isLast) return chunks;
    const additions = new Additions(draft, home);
    // Only one of the two holds objects at a time, so that each sees what came before.
    return {
      async add(piece) {
        if (chunks.isEmpty && (await additions.take(piece.items))) return piece.items.length;
        await additions.store();
        return chunks.add(piece);
      },
      store: () => (chunks.isEmpty ? additions : chunks).store(),
    };
  });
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
  { home, first }: BulkRequest<EncodedTerm>,
): Promise<number> {
  return inPieces(call, first, (draft) => new Chunks(draft, home, (chunk, ids) => chunk.delete(ids)));
}

/** Applies pieces to one chunk after another, and stores each once it is full. */
class Chunks<T> implements Sink<T> {
  private chunk: Chunk | undefined;

  constructor(
    private readonly draft: Draft,
    private readonly home: Home,
    private readonly apply: (chunk: Chunk, items: readonly T[]) => Promise<number>,
  ) {}

  get isEmpty(): boolean {
    return !this.chunk;
  }

  async add({ items, values, text }: Items<T>): Promise<number> {
    const { chunkQuads, chunkText } = this.draft.tuning;
    const chunk = (this.chunk ??= await Chunk.open(this.draft, this.home));
    const count = await this.apply(chunk, items);
    chunk.values += values;
    chunk.text += text;
    if (Math.max(chunk.values / chunkQuads, chunk.text / chunkText) >= CHUNK_SHARE) await this.store();
    return count;
  }

  async store(): Promise<void> {
    await this.chunk?.store();
    this.chunk = undefined;
  }
}

function inPieces<T>(
  call: Call<WriteQuestions<T>>,
  first: Piece<Items<T>>,
  open: (draft: Draft) => Sink<T>,
): Promise<number> {
  const write = async (draft: Draft): Promise<number> => {
    const sink = open(draft);
    let count = 0;
    // The page works on the next pieces meanwhile, and has the second question before it has answered the first.
    const ahead: Promise<Piece<Items<T>>>[] = [];
    for (let piece = first; ;) {
      while (!piece.isLast && ahead.length < PIECES_AHEAD) {
        ahead.push(call.ask('items', undefined));
        ahead.at(-1)!.catch(ignore);
      }
      count += await sink.add(piece.content);
      if (piece.isLast) break;
      piece = await call.idleUntil(ahead.shift()!);
      await call.task.pace();
    }
    await sink.store();
    return count;
  };
  return call.scope.write(
    call,
    first.isLast,
    first.isLast ? write : (draft) => draft.gather(() => write(draft)),
  );
}
