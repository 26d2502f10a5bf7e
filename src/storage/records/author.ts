/** Who made a commit, and which small writes the store has taken from whom. */

/** Their order is part of the stored format. */
export const COMMIT_KINDS = ['write', 'pull', 'restore'] as const;

export type CommitKind = (typeof COMMIT_KINDS)[number];

export interface Author {
  /** The random label of the connection whose app asked for the commit. */
  readonly connection: string;
  readonly kind: CommitKind;
  /** The number of the last small write that the commit contains, if any. A connection's numbers only grow. */
  readonly receipt?: number;
}

/** For each of the connections that wrote last, its latest receipt. The most recent comes last. */
export type Receipts = readonly (readonly [connection: string, receipt: number])[];

/** A receipt is needed only until the next writer has looked at the saved writes. */
const MAX_RECEIPTS = 16;

export function withReceipt(receipts: Receipts, author: Author | undefined): Receipts {
  if (!author?.receipt) return receipts;
  const others = receipts.filter(([connection]) => connection !== author.connection);
  return [...others.slice(1 - MAX_RECEIPTS), [author.connection, author.receipt]];
}

export function receiptOf(receipts: Receipts, connection: string): number {
  return receipts.find(([own]) => own === connection)?.[1] ?? 0;
}
