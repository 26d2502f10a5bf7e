/** Storage's one public module. Nothing outside this folder may import another of its files. */
export { notABackup } from './backup/frames.js';
export { restoreBackup, storeExists } from './backup/restore.js';
export { type BackupPart, writeBackup } from './backup/write.js';
export { deltasBetween } from './btree/difference.js';
export { MAX_READ_AHEAD, type Ranges } from './btree/leaf-cursor.js';
export { CHUNKED } from './dictionary/entries.js';
export { IdNumbering } from './dictionary/id-numbering.js';
export { IdSet } from './dictionary/id-set.js';
export { DEFAULT_GRAPH_ID, ID_LIMIT, kindOfId, makeId, NO_ID, SERIAL_MASK } from './dictionary/ids.js';
export { intern } from './dictionary/intern.js';
export { lookUp } from './dictionary/look-up.js';
export { readBatch, readSortedTerms, readTerms } from './dictionary/read-terms.js';
export { type KeyRange, prefixKeys } from './dictionary/term-key.js';
export { endOfIds, withUnstoredIris } from './dictionary/unstored.js';
export { deleteDatabase } from './idb/delete.js';
export type { Durability } from './idb/database.js';
export { PageSavedWrites } from './idb/saved-writes.js';
export { dismissFromPage } from './idb/workarounds/dismiss.js';
export { listStashed, stash } from './idb/workarounds/pagehide-stash.js';
export { leaveTornJournal, leaveTornJournalOnOpen } from './idb/workarounds/torn-journal.js';
export { markPresent } from './locks/left-pages.js';
export type { NotificationChannel, OpenChannel } from './locks/notifications.js';
export {
  keyOfRow,
  orderRanges,
  type Scale,
  scaledValueOf,
  startOfSection,
  type ValueRange,
} from './order/keys.js';
export { changeOrder, type KnownTerms } from './order/rows.js';
export type { SavedWrite, SavedWrites } from './records/saved-write.js';
export type { Problems } from './recovery/problems.js';
export { salvageQuads, type SalvageReport } from './recovery/salvage/salvage.js';
export { Fingerprint } from './recovery/verify/fingerprint.js';
export { type TableCheck, verifyStorage } from './recovery/verify/verify.js';
export { adding, applyDelta, compose, type Delta, emptyDelta, isEmptyDelta, removing } from './runs/delta.js';
export { BY_NUMBER, BY_TEXT, type Pairs, splitsPair } from './runs/pairs.js';
export { concat, difference, distinct, intersection, slice, union } from './runs/run.js';
export { moveColumnToFront, sortCellsByColumn } from './runs/sort-cells.js';
export { orderOfTexts } from './runs/sort-texts.js';
export { Tuples, TUPLES } from './runs/tuples.js';
export { type CommitFollower, Storage } from './storage.js';
export { scanAll } from './tables/scan-all.js';
export { type AnyRun, hasOrder, INDEX_NAMES, type IndexName, type Tables, typeOf } from './tables/schema.js';
export { hasSettings, listSettings, readSetting, writeSetting } from './tables/settings.js';
export { findSpans, type Found, type Table } from './tables/table.js';
export { leadingRanges, prefixRanges } from './tables/tuple-ranges.js';
export { compact } from './transaction/compact.js';
export type { Draft, QuadsListener } from './transaction/draft.js';
export { WriteQueue } from './transaction/write-queue.js';
export type { Merged, WriteOptions } from './transaction/write.js';
export { DEFAULT_TUNING, type Tuning } from './tuning.js';
export { statesAfter } from './wal/history.js';
export type { Retained } from './wal/revisions.js';
export { positionOf, revisionOf, type State } from './wal/state.js';
