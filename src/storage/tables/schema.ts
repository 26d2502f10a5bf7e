/** The tables of a store. Their order here is part of the stored format. */
import { BY_NUMBER, BY_TEXT, type Pairs } from '../runs/pairs.js';
import type { Delta } from '../runs/delta.js';
import type { Run, RunType } from '../runs/run.js';
import { TUPLES, type Tuples } from '../runs/tuples.js';
import type { Table } from './table.js';

export const INDEX_NAMES = ['SPOG', 'POSG', 'OSPG', 'GSPO', 'GPOS', 'GOSP'] as const;

/** An index, named by the order of its columns. */
export type IndexName = (typeof INDEX_NAMES)[number];

export interface TableRuns extends Record<IndexName, Tuples> {
  /** From id to encoded term. */
  terms: Pairs;
  /** The pieces of encoded terms that are too long for `terms`. */
  chunks: Pairs;
  /** From term keys, in an order that serves prefixes, to ids. */
  keys: Pairs;
  /** Named values that are no quads. */
  settings: Pairs;
  /** The text index: from words to their ids, and back. */
  words: Pairs;
  spellings: Pairs;
  /** A word, a literal that has it, how often, and the literal's number of words. */
  postings: Tuples;
  /** The postings with the literal first. */
  contents: Tuples;
  /** The graphs that are attached to a server, each as its id and three zeros. */
  attached: Tuples;
  /** The quads, in GSPO order, that those graphs have gained and lost since the server last had them. */
  editsAdded: Tuples;
  editsRemoved: Tuples;
  /** Each predicate's literals, with its numbers and dates in the order of their values. */
  order: Tuples;
}

export type TableName = keyof TableRuns;

const TABLE_TYPES = {
  SPOG: TUPLES,
  POSG: TUPLES,
  OSPG: TUPLES,
  GSPO: TUPLES,
  GPOS: TUPLES,
  GOSP: TUPLES,
  terms: BY_NUMBER,
  chunks: BY_NUMBER,
  keys: BY_TEXT,
  settings: BY_TEXT,
  words: BY_TEXT,
  spellings: BY_NUMBER,
  postings: TUPLES,
  contents: TUPLES,
  attached: TUPLES,
  editsAdded: TUPLES,
  editsRemoved: TUPLES,
  order: TUPLES,
} satisfies Record<TableName, RunType<Tuples> | RunType<Pairs>>;

export const TABLE_NAMES = Object.keys(TABLE_TYPES) as TableName[];

/** The tables that keep terms in the dictionary although no quad may have them. */
export const TERM_KEEPERS = ['attached', 'editsRemoved'] as const;

export type Tables = {
  readonly [Name in TableName]: TableRuns[Name] extends Tuples ? Table<Tuples> : Table<Pairs>;
} & {
  /** The version of the stored format that they are in. */
  readonly format: number;
};

/** False for a store of format 1, which is read and written without the table `order` until its migration is done. */
export function hasOrder({ format }: Tables): boolean {
  return format >= 2;
}

/** The run of whichever table, for code that treats all tables alike. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface AnyRun extends Run<AnyRun> {}

export type Deltas = ReadonlyMap<TableName, Delta<AnyRun>>;

export function typeOf(name: TableName): RunType<AnyRun> {
  return TABLE_TYPES[name];
}

export function tableOf(tables: Tables, name: TableName): Table<AnyRun> {
  return tables[name] as unknown as Table<AnyRun>;
}

export function makeTables(format: number, make: (name: TableName) => Table<AnyRun>): Tables {
  const tables = { format } as Record<keyof Tables, unknown>;
  for (const name of TABLE_NAMES) tables[name] = make(name);
  return tables as Tables;
}
