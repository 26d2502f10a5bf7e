/** Sizes and times that tests shrink. None of them is part of the stored format. */
export interface Tuning {
  /** The most that a leaf's entries may weigh. A weight is roughly a size in bytes; see `Run.weigh`. */
  readonly leafWeight: number;
  /** The most children of a branch. At least 4. */
  readonly fanout: number;
  /** A write that weighs more goes straight into the trees. A group commit may weigh up to `logWeight`. */
  readonly recordWeight: number;
  /** The log is checkpointed into the trees at this many records, or at this weight. */
  readonly logRecords: number;
  readonly logWeight: number;
  /** How many bytes of new pages are sent to IndexedDB at a time. */
  readonly stageBytes: number;
  /** A large write holds this many quads, or this much distinct text, in memory at a time. */
  readonly chunkQuads: number;
  readonly chunkText: number;
  /** How long a writer in another tab may hold the write lock without a heartbeat. */
  readonly takeoverMs: number;
  /** How long a writer that is waiting for its app may hold up others. */
  readonly stallMs: number;
  /** How long IndexedDB may leave all of a connection's transactions unanswered. */
  readonly deadlineMs: number;
  /** If false, SPARQL runs as it is written: no reordering, and nothing pushed down. */
  readonly optimizesQueries: boolean;
}

export const DEFAULT_TUNING: Tuning = {
  leafWeight: 16_384,
  fanout: 128,
  recordWeight: 32_768,
  logRecords: 512,
  logWeight: 262_144,
  stageBytes: 524_288,
  chunkQuads: 262_144,
  chunkText: 16_777_216,
  takeoverMs: 5_000,
  stallMs: 30_000,
  deadlineMs: 30_000,
  optimizesQueries: true,
};
