/** The writes of a collection, as calls to the engine. */
import { type Collector, Pieces } from '../../client/pieces.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { type EncodedObject, type EncodedValue, givenAt, type Items } from '../protocol.js';
import { layouts, type Target } from './reads.js';

type Source = Iterable<unknown> | AsyncIterable<unknown>;

/** Resolves to the number of objects that changed. */
export async function putObjects(
  { caller, home }: Target,
  source: Source,
  encode: (object: unknown) => EncodedObject,
): Promise<number> {
  const pieces = new Pieces(source, 'objects', new ItemCollector(encode));
  return pieces.send((first) =>
    caller.call(
      layouts.write('putAll'),
      { home, first, isSmall: first.isLast },
      { answers: { items: pieces.next } },
    ),
  );
}

/** Resolves to the number that were members. */
export async function deleteObjects(
  { caller, home }: Target,
  source: Source,
  encode: (id: unknown) => EncodedTerm,
): Promise<number> {
  const pieces = new Pieces(source, 'identifiers', new ItemCollector(encode));
  return pieces.send((first) =>
    caller.call(
      layouts.write('deleteAll'),
      { home, first, isSmall: first.isLast },
      { answers: { items: pieces.next } },
    ),
  );
}

class ItemCollector<T extends EncodedValue> implements Collector<Items<T>> {
  count = 0;
  textLength = 0;
  private items: T[] = [];

  constructor(private readonly encode: (value: unknown) => T) {}

  add(value: unknown): void {
    const item = this.encode(value);
    this.items.push(item);
    this.weigh(item);
  }

  take(): Items<T> {
    const taken = { items: this.items, values: this.count, text: this.textLength };
    this.items = [];
    this.count = this.textLength = 0;
    return taken;
  }

  private weigh(value: EncodedValue): void {
    this.count++;
    if (typeof value === 'string') this.textLength += value.length;
    else for (const at of value.values.keys()) givenAt(value, at)?.forEach((one) => this.weigh(one));
  }
}
