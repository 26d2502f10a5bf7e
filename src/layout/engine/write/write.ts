/** The operations that write objects. Each is one commit, or one step of a transaction. */
import { countAllQuads } from '../../../dataset/index-reads.js';
import type { Call } from '../../../engine/call.js';
import type { Piece } from '../../../rpc/protocol.js';
import type { Draft } from '../../../storage/index.js';
import { ignore } from '../../../tasks/serial.js';
import type { EncodedTerm } from '../../../terms/encoded-term.js';
import type { EncodedObject, Home, Items, WriteQuestions } from '../../protocol.js';
import { Additions } from './additions.js';
import { Chunk, type Weight } from './chunk.js';
import { Deletions } from './deletions.js';

const PIECES_AHEAD = 2;
/** The share of what a write of quads holds at a time, since a value in a chunk weighs more, and the stored one joins it. */
const CHUNK_SHARE = 1 / 10;

/** What is stored of an object may be far more than what is given. */
const MAX_CHUNK_OBJECTS = 2048;
/** Each chunk reads most B-tree pages of the dictionary's keys, so chunks grow with the store, up to this many times. */
const MAX_CHUNK_SCALE = 4;

interface BulkRequest<T> {
  readonly home: Home;
  /** The rest, if any, is fetched from the client. */
  readonly first: Piece<Items<T>>;
}

/** Takes the pieces of a write in turn, and may hold them back until `store`. */
interface Sink<T> {
  /** What the two return adds up to the number of items that count. */
  add(piece: Items<T>): Promise<number>;
  store(): Promise<number | void>;
}

export function putAll(
  call: Call<WriteQuestions<EncodedObject>>,
  { home, first }: BulkRequest<EncodedObject>,
): Promise<number> {
  return inPieces(call, first, (draft) => {
    const chunks = new Puts(draft, home);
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
  return inPieces(call, first, (draft) => new Deletions(draft, home));
}

/** Applies the objects of several pieces at a time, since those share many of the B-tree pages that have to be read. */
class Puts implements Sink<EncodedObject> {
  private waiting: EncodedObject[] = [];
  private values = 0;
  private text = 0;
  private scale = 1;

  constructor(
    private readonly draft: Draft,
    private readonly home: Home,
  ) {}

  get isEmpty(): boolean {
    return this.waiting.length === 0;
  }

  async add({ items, values, text }: Items<EncodedObject>): Promise<number> {
    const { chunkQuads, chunkText } = this.draft.tuning;
    for (const item of items) this.waiting.push(item);
    this.values += values;
    this.text += text;
    const weight = Math.max(this.values / chunkQuads, this.text / chunkText) / CHUNK_SHARE;
    return Math.max(weight, this.waiting.length / MAX_CHUNK_OBJECTS) >= this.scale ? this.store() : 0;
  }

  async store(): Promise<number> {
    const { waiting } = this;
    if (waiting.length === 0) return 0;
    this.waiting = [];
    this.values = this.text = 0;
    const chunk = await Chunk.open(this.draft, this.home);
    const count = await chunk.put(waiting);
    await chunk.store();
    this.rescale(chunk.loaded);
    return count;
  }

  /** The next chunk may be twice as large, if what this one has read leaves memory for that. */
  private rescale({ values, text }: Weight): void {
    const { tables, tuning } = this.draft;
    const read = Math.max(values / tuning.chunkQuads, text / tuning.chunkText) / CHUNK_SHARE;
    const most = Math.min(MAX_CHUNK_SCALE, countAllQuads(tables) / tuning.chunkQuads);
    this.scale = Math.max(1, Math.min(most, this.scale * Math.min(2, MAX_CHUNK_SCALE / read)));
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
    return count + ((await sink.store()) ?? 0);
  };
  return call.scope.write(
    call,
    first.isLast,
    first.isLast ? write : (draft) => draft.gather(() => draft.pages.sparingMemory(() => write(draft))),
  );
}
