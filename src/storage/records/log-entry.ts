import { malformed } from '../runs/bytes.js';
import type { NextSerials } from '../dictionary/ids.js';
import type { Delta } from '../runs/delta.js';
import { type AnyRun, type Deltas, TABLE_NAMES, type TableName, typeOf } from '../tables/schema.js';
import { openRecord, sealRecord } from './checksum.js';

/** One small commit. */
export interface LogEntry {
  readonly nextSerials: NextSerials;
  readonly changes: Deltas;
}

export function sealLogEntry(position: number, { nextSerials, changes }: LogEntry): Uint8Array {
  return sealRecord(position, (writer) => {
    for (const serial of nextSerials) writer.uint(serial);
    for (const [name, { added, removed }] of changes) {
      writer.uint(TABLE_NAMES.indexOf(name));
      added.write(writer);
      removed.write(writer);
    }
  });
}

/** A record that took the place of a missing one fails here, since its checksum is seeded by its own position. */
export function openLogEntry(position: number, record: unknown): LogEntry {
  const reader = openRecord(position, record, `log record ${position}`);
  const nextSerials = [reader.uint(), reader.uint(), reader.uint(), reader.uint()];
  const changes = new Map<TableName, Delta<AnyRun>>();
  while (!reader.done) {
    const name = TABLE_NAMES[reader.uint()];
    if (!name) throw malformed(`log record ${position} names an unknown table`);
    changes.set(name, { added: typeOf(name).read(reader), removed: typeOf(name).read(reader) });
  }
  return { nextSerials, changes };
}
