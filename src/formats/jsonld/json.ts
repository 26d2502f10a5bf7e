/** JSON as it was written: with the line of every key and item, and long integers unrounded. */
import { LongInteger } from './numbers.js';

export type Scalar = boolean | number | string | LongInteger;
export type Json = null | Scalar | JsonArray | JsonObject;

/** One array holds all that a container has, which takes a fraction of the memory of an object for each entry. */
export class JsonArray {
  /** Each item, followed by its line. */
  cells: Json[] = [];

  get length(): number {
    return this.cells.length / 2;
  }

  item(at: number): Json {
    return this.cells[2 * at];
  }

  line(at: number): number {
    return this.cells[2 * at + 1] as number;
  }

  /** Returns an item and lets go of it, so that its memory is free for the store once it is read. */
  take(at: number): Json {
    const item = this.item(at);
    this.cells[2 * at] = null;
    return item;
  }
}

export class JsonObject {
  /** Each key, followed by its value, its own line and that of the value. */
  cells: Json[] = [];

  get length(): number {
    return this.cells.length / 4;
  }

  key(at: number): string {
    return this.cells[4 * at] as string;
  }

  value(at: number): Json {
    return this.cells[4 * at + 1];
  }

  keyLine(at: number): number {
    return this.cells[4 * at + 2] as number;
  }

  line(at: number): number {
    return this.cells[4 * at + 3] as number;
  }

  set(at: number, key: string, value: Json, keyLine: number, line: number): void {
    if (at === this.length) this.cells.push(key, value, keyLine, line);
    else this.cells.splice(4 * at, 4, key, value, keyLine, line);
  }

  indexOf(key: string): number {
    for (let at = 0; at < this.cells.length; at += 4) if (this.cells[at] === key) return at / 4;
    return -1;
  }
}

export function isScalar(value: Json): value is Scalar {
  return typeof value !== 'object' || value instanceof LongInteger;
}

/** JSON-LD takes a single value wherever it takes an array. */
export function asArray(value: Json, line: number): JsonArray {
  if (value instanceof JsonArray) return value;
  const array = new JsonArray();
  array.cells = [value, line];
  return array;
}

/** How many values it has, itself included. */
export function sizeOf(value: Json): number {
  let size = 1;
  if (value instanceof JsonArray) for (let at = 0; at < value.length; at++) size += sizeOf(value.item(at));
  if (value instanceof JsonObject) for (let at = 0; at < value.length; at++) size += sizeOf(value.value(at));
  return size;
}

/** The value as `JSON.parse` gives it. `lines` receives those of each object's keys. */
export function toPlain(value: Json, lines?: WeakMap<object, Map<string, number>>): unknown {
  if (value instanceof LongInteger) return Number(value.digits);
  if (isScalar(value) || value === null) return value;
  const { length } = value;
  if (value instanceof JsonArray) return Array.from({ length }, (_, at) => toPlain(value.item(at), lines));
  const plain = Object.fromEntries(
    Array.from({ length }, (_, at) => [value.key(at), toPlain(value.value(at), lines)]),
  );
  lines?.set(plain, new Map(Array.from({ length }, (_, at) => [value.key(at), value.keyLine(at)])));
  return plain;
}
