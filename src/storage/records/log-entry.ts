import { type ByteReader, type ByteWriter, malformed } from '../runs/bytes.js';
import type { NextSerials } from '../dictionary/ids.js';
import type { Delta } from '../runs/delta.js';
import type { Run, RunType } from '../runs/run.js';
import { TUPLES, type Tuples } from '../runs/tuples.js';
import { type AnyRun, type Deltas, TABLE_NAMES, type TableName, typeOf } from '../tables/schema.js';
import { type Author, COMMIT_KINDS } from './author.js';
import { openRecord, sealRecord } from './checksum.js';

/** One small commit. */
export interface LogEntry {
  readonly nextSerials: NextSerials;
  readonly changes: Deltas;
  /** Format 1 has none. */
  readonly author?: Author;
  /** For a group commit: the quads that each of its writes changed. Each write is a revision. */
  readonly group?: readonly Delta<Tuples>[];
}

/** Stands in the place of a table's number. */
const AUTHOR_MARK = 127;

export function sealLogEntry(
  position: number,
  { nextSerials, changes, author, group }: LogEntry,
): Uint8Array {
  return sealRecord(position, (writer) => {
    for (const serial of nextSerials) writer.uint(serial);
    for (const [name, change] of changes) {
      writer.uint(TABLE_NAMES.indexOf(name));
      writeDelta(writer, change);
    }
    if (!author) return;
    writer.uint(AUTHOR_MARK);
    writer.text(author.connection);
    writer.uint(COMMIT_KINDS.indexOf(author.kind));
    writer.uint(author.receipt ?? 0);
    for (const quads of group ?? []) writeDelta(writer, quads);
  });
}

/** A record that took the place of a missing one fails here, since its checksum is seeded by its own position. */
export function openLogEntry(position: number, record: unknown): LogEntry {
  const reader = openRecord(position, record, `log record ${position}`);
  const nextSerials = [reader.uint(), reader.uint(), reader.uint(), reader.uint()];
  const changes = new Map<TableName, Delta<AnyRun>>();
  while (!reader.done) {
    const number = reader.uint();
    if (number === AUTHOR_MARK) return { nextSerials, changes, ...readAuthorship(reader) };
    const name = TABLE_NAMES[number];
    if (!name) throw malformed(`log record ${position} names an unknown table`);
    changes.set(name, readDelta(reader, typeOf(name)));
  }
  return { nextSerials, changes };
}

function readAuthorship(reader: ByteReader): Pick<LogEntry, 'author' | 'group'> {
  const author = { connection: reader.text(), kind: COMMIT_KINDS[reader.uint()], receipt: reader.uint() };
  const group: Delta<Tuples>[] = [];
  while (!reader.done) group.push(readDelta(reader, TUPLES));
  return { author, group: group.length > 0 ? group : undefined };
}

function writeDelta(writer: ByteWriter, { added, removed }: Delta<AnyRun>): void {
  added.write(writer);
  removed.write(writer);
}

function readDelta<R extends Run<R>>(reader: ByteReader, type: RunType<R>): Delta<R> {
  return { added: type.read(reader), removed: type.read(reader) };
}
