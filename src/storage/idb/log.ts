/** Reading the head and the log, and adding to the log. */
import { SixfoldError } from '../../errors/error.js';
import { ignore } from '../../tasks/serial.js';
import type { Garbage } from '../records/garbage.js';
import { type Head, HEAD_KEY, openHead } from '../records/head.js';
import { type LogEntry, openLogEntry, sealLogEntry } from '../records/log-entry.js';
import { positionOf, type State } from '../wal/state.js';
import { errorName } from './errors.js';
import { commitNow, resultOf } from './completion.js';
import { type Database, readMeta, readRecords } from './database.js';
import type { WriteTransaction } from './object-stores.js';
import { readGarbage } from './garbage.js';

export function overtaken(): SixfoldError {
  return new SixfoldError(
    'CONFLICT',
    'Another tab wrote to the store while this one was frozen or idle in the middle of a write. Nothing was changed.',
  );
}

export async function readHead(database: Database): Promise<Head> {
  return openHead(await database.read(['meta'], (transaction) => readMeta(transaction, HEAD_KEY)));
}

/** The head, and the log's entries after `known` if that state has the same head, or else after the head. */
export function readLog(database: Database, known?: State): Promise<{ head: Head; entries: LogEntry[] }> {
  return database.read(['meta', 'log'], async (transaction) => {
    const after = (position: number): Promise<Uint8Array[]> =>
      resultOf(transaction.objectStore('log').getAll(IDBKeyRange.lowerBound(position, true)));
    const [headRecord, newRecords] = await Promise.all([
      readMeta(transaction, HEAD_KEY),
      known && after(positionOf(known)),
    ]);
    const head = openHead(headRecord);
    const goesOn = known?.head.generation === head.generation;
    const start = goesOn ? positionOf(known) : head.generation;
    const records = goesOn ? newRecords! : await after(start);
    return { head, entries: records.map((record, at) => openLogEntry(start + 1 + at, record)) };
  });
}

/** What is stored of some consecutive commits. */
interface StoredCommits {
  readonly latest: Head;
  /** The log's records by position. */
  readonly records: ReadonlyMap<number, Uint8Array>;
  /** The garbage list of each checkpoint among them, which has its head. */
  readonly checkpoints: readonly Garbage[];
}

export async function readCommits(database: Database, first: number, count: number): Promise<StoredCommits> {
  const range = IDBKeyRange.bound(first, first + count, false, true);
  const [head, records, checkpoints] = await database.read(['meta', 'log', 'garbage'], (transaction) => {
    const answers = Promise.all([
      readMeta(transaction, HEAD_KEY),
      readRecords(transaction, 'log', range),
      readGarbage(transaction, range),
    ]);
    // Otherwise it ends only once this tab has taken the answers, and a tab that is frozen first blocks all writers.
    commitNow(transaction);
    return answers;
  });
  return { latest: openHead(head), records, checkpoints };
}

/** Commits one entry on top of `base`, or throws `CONFLICT` if that is no longer the latest state. */
export async function appendToLog(database: Database, base: State, entry: LogEntry): Promise<void> {
  const position = positionOf(base) + 1;
  const record = sealLogEntry(position, entry);
  // The check, the record and the commit go out together, which saves a round trip. `add` fails if a log record took
  // the place. If a checkpoint did, the record lies at or before the head, where it is no part of the store.
  const head = await database
    .writeAtOnce(['meta', 'log'], (transaction) => {
      const request = transaction.objectStore('meta').get(HEAD_KEY);
      transaction.objectStore('log').add(record, position);
      return request;
    })
    .catch((error: SixfoldError) => {
      throw errorName(error.cause) === 'ConstraintError' ? overtaken() : error;
    });
  database.io.recordsWritten++;
  if (isRecordOf(base.head, head.result)) return;
  await database
    .write(['log'], (transaction) => resultOf(transaction.objectStore('log').delete(position)))
    .catch(ignore);
  throw overtaken();
}

/** The bytes of the heads that commits have met, so that the next one need not parse them. */
const headRecords = new WeakMap<Head, Uint8Array>();

function isRecordOf(head: Head, record: Uint8Array): boolean {
  const known = headRecords.get(head);
  if (known && known.length === record?.length && known.every((byte, at) => byte === record[at])) return true;
  if (openHead(record).generation !== head.generation) return false;
  headRecords.set(head, record);
  return true;
}

/** Throws `CONFLICT` unless `base` is the latest state. The transaction must cover `meta` and `log`. */
export async function checkLatest(transaction: WriteTransaction, base: State): Promise<void> {
  const [head, later] = await Promise.all([
    readMeta(transaction, HEAD_KEY),
    resultOf(transaction.objectStore('log').count(positionOf(base) + 1)),
  ]);
  if (later > 0 || openHead(head).generation !== base.head.generation) throw overtaken();
}
