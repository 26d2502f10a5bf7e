/**
 * Workaround: WebKit drops an IndexedDB transaction that starts in `pagehide`, and Chromium one that has to wait for
 * another tab's. So a page also stashes its unconfirmed writes in `localStorage`, and the next page to notice
 * moves them into IndexedDB. Saving them twice does no harm, since applied writes are known by their numbers.
 * Remove when `npm run test:leaving` passes without it.
 */
import type { SavedWrites } from '../../records/saved-write.js';

interface Stashed {
  readonly record: SavedWrites;
  forget(): void;
}

const prefixOf = (storeName: string): string => `sixfold-saved:${JSON.stringify(storeName)}:`;

/** Returns whether that worked. `localStorage` may be full or forbidden. */
export function stash(storeName: string, record: SavedWrites): boolean {
  try {
    localStorage.setItem(
      `${prefixOf(storeName)}${record.connection}:${record.first}`,
      JSON.stringify(record, toJson),
    );
    return true;
  } catch {
    return false;
  }
}

export function listStashed(storeName: string): Stashed[] {
  try {
    const keys = globalThis.document ? Object.keys(localStorage) : [];
    return keys
      .filter((key) => key.startsWith(prefixOf(storeName)))
      .map((key) => ({
        record: fromJson(JSON.parse(localStorage.getItem(key)!)) as SavedWrites,
        forget: () => localStorage.removeItem(key),
      }));
  } catch {
    return [];
  }
}

/** What a request may hold and JSON cannot becomes an object with the one key `$`. */
function toJson(_key: string, value: unknown): unknown {
  if (value instanceof Int32Array) return { $: ['cells', ...value] };
  if (value instanceof Map) return { $: ['map', ...value] };
  return value === undefined ? { $: ['undefined'] } : value;
}

/** Not a reviver, since that cannot give undefined. */
function fromJson(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(fromJson);
  if (!('$' in value && Array.isArray(value.$)))
    return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, fromJson(part)]));
  const [type, ...items] = value.$.map(fromJson);
  return type === 'cells'
    ? Int32Array.from(items as number[])
    : type === 'map'
      ? new Map(items as [])
      : undefined;
}
