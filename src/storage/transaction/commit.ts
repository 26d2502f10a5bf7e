import { dropUnusedTerms } from '../dictionary/drop-unused.js';
import type { CommitWrites } from '../idb/commit-writes.js';
import type { Database } from '../idb/database.js';
import type { PageCache } from '../pages/page-cache.js';
import { PageReader } from '../pages/page-reader.js';
import { type Author, withReceipt } from '../records/author.js';
import { TABLE_NAMES } from '../tables/schema.js';
import { positionOf, type State, stateAfter, stateOfHead } from '../wal/state.js';
import type { Draft } from './draft.js';

/** Makes a draft the store's latest state: as one log record if it is small, and otherwise as a checkpoint. */
export function commit(
  draft: Draft,
  author: Author,
  writes: CommitWrites,
  database: Database,
  cache: PageCache,
): Promise<State> {
  return draft.needsCheckpoint
    ? commitAsCheckpoint(database, cache, draft, author)
    : commitToLog(writes, draft, author);
}

async function commitToLog(writes: CommitWrites, draft: Draft, author: Author): Promise<State> {
  const entry = draft.toLogEntry(author);
  draft.task.check();
  await writes.appendToLog(entry);
  return stateAfter(draft.base, entry, draft.tables, Date.now());
}

async function commitAsCheckpoint(
  database: Database,
  cache: PageCache,
  draft: Draft,
  author: Author,
): Promise<State> {
  const { base, changesData } = draft;
  await draft.gather(() => dropUnusedTerms(draft));
  for (const name of TABLE_NAMES) await draft.flushTable(name);
  const inUse = TABLE_NAMES.filter((name) => draft.tables[name].size > 0);
  draft.task.check();
  const head = await draft.pages.commit({
    format: draft.tables.format,
    storeId: base.head.storeId,
    generation: positionOf(base) + 1,
    revision: base.revision + (changesData ? 1 : 0),
    nextSerials: draft.nextSerials,
    roots: Object.fromEntries(inUse.map((name) => [name, draft.tables[name].root])),
    author: changesData ? author : undefined,
    receipts: withReceipt(base.receipts, author),
  });
  return { ...stateOfHead(head, new PageReader(database, cache, head.generation)), committedAt: Date.now() };
}
