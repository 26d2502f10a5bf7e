import { dropUnusedTerms } from '../dictionary/drop-unused.js';
import type { CommitWrites } from '../idb/commit-writes.js';
import type { Database } from '../idb/database.js';
import type { PageCache } from '../pages/page-cache.js';
import { PageReader } from '../pages/page-reader.js';
import { TABLE_NAMES } from '../tables/schema.js';
import { positionOf, revisionOf, type State, stateOfHead, weighDeltas } from '../wal/state.js';
import type { Draft } from './draft.js';

/** Makes a draft the store's latest state: as one log record if it is small, and otherwise as a checkpoint. */
export function commit(
  draft: Draft,
  writes: CommitWrites,
  database: Database,
  cache: PageCache,
): Promise<State> {
  return draft.needsCheckpoint ? commitAsCheckpoint(database, cache, draft) : commitToLog(writes, draft);
}

async function commitToLog(writes: CommitWrites, draft: Draft): Promise<State> {
  const { base, tables, nextSerials } = draft;
  const entry = draft.toLogEntry();
  draft.task.check();
  await writes.appendToLog(entry);
  const logWeight = base.logWeight + weighDeltas(entry.changes);
  return { head: base.head, tables, nextSerials, logRecords: base.logRecords + 1, logWeight };
}

async function commitAsCheckpoint(database: Database, cache: PageCache, draft: Draft): Promise<State> {
  const { base } = draft;
  await dropUnusedTerms(draft);
  for (const name of TABLE_NAMES) await draft.flushTable(name);
  const inUse = TABLE_NAMES.filter((name) => draft.tables[name].size > 0);
  draft.task.check();
  const head = await draft.pages.commit({
    format: draft.tables.format,
    storeId: base.head.storeId,
    generation: positionOf(base) + 1,
    revision: revisionOf(base) + (draft.changesData ? 1 : 0),
    nextSerials: draft.nextSerials,
    roots: Object.fromEntries(inUse.map((name) => [name, draft.tables[name].root])),
  });
  return stateOfHead(head, new PageReader(database, cache, head.generation));
}
