import { SixfoldError } from '../../errors/error.js';
import { randomLabel } from '../../terms/random-label.js';
import { FIRST_SERIALS, type NextSerials } from '../dictionary/ids.js';
import type { TableName } from '../tables/schema.js';
import type { Root } from '../btree/node.js';
import type { Author, Receipts } from './author.js';
import { openJson, sealJson } from './checksum.js';

/**
 * The version of the stored format, and of the IndexedDB database. Opening raises the database's at once, which shuts
 * older releases out. The head's follows with the migration.
 */
export const FORMAT_VERSION = 2;

export const HEAD_KEY = 'head';

/** Stands for that key in the checksum. */
export const HEAD_SEED = 0;

/** The record that names the current checkpoint: the trees, without the log that follows them. */
export interface Head {
  readonly format: number;
  /** Tells this store from another that later takes its name. */
  readonly storeId: string;
  /** The checkpoint's place in the sequence of commits. The log goes on from the next place. */
  readonly generation: number;
  readonly revision: number;
  readonly nextSerials: NextSerials;
  /** An empty table has no entry. */
  readonly roots: Partial<Record<TableName, Root>>;
  readonly usage: Usage;
  /** Of the checkpoint itself, if it changed the data. */
  readonly author?: Author;
  readonly receipts?: Receipts;
  /** Marks the first head of a database that a restore created. Until something is committed, that is no store. */
  readonly isPlaceholder?: boolean;
}

/** The pages that some trees use. */
export interface Usage {
  readonly pages: number;
  readonly bytes: number;
}

export function firstHead(isPlaceholder?: boolean): Head {
  return {
    format: FORMAT_VERSION,
    storeId: randomLabel(),
    generation: 0,
    revision: 0,
    nextSerials: FIRST_SERIALS,
    roots: {},
    usage: { pages: 0, bytes: 0 },
    isPlaceholder,
  };
}

export function newerFormat(): SixfoldError {
  return new SixfoldError(
    'FORMAT_VERSION',
    `The store was written by a newer Sixfold, and was left untouched. This one reads format ${FORMAT_VERSION}.`,
  );
}

export function sealHead(head: Head): Uint8Array {
  return sealJson(HEAD_SEED, head);
}

export function openHead(record: unknown): Head {
  const head = openJson<Head>(HEAD_SEED, record, 'the head');
  if (head.format > FORMAT_VERSION) throw newerFormat();
  return head;
}
