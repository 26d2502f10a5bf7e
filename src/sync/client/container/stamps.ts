import type { ListedDocument } from './listing.js';

const SECOND_MS = 1_000;

/**
 * What the listing said of each document when this tab last read it, so that a refresh need not ask for them all. A
 * time in whole seconds counts only once the document has been read again after that second.
 */
export class Stamps {
  private readonly known = new Map<string, { stamp?: string; since: number; isSettled: boolean }>();

  /** Whether the listing shows that the document is as it was read. */
  isCurrent(key: string, listed: ListedDocument | undefined): boolean {
    return this.looksTheSame(key, listed) && this.known.get(key)!.isSettled;
  }

  /** Whether the listing shows no change, which it might also do if there was one. */
  looksTheSame(key: string, listed: ListedDocument | undefined): boolean {
    return listed !== undefined && this.known.has(key) && this.known.get(key)!.stamp === listed.stamp;
  }

  /** The document was asked for at `askedAt`, after the listing had arrived. */
  noteRead(key: string, listed: ListedDocument, askedAt: number): void {
    const { stamp, isPrecise } = listed;
    const since = this.looksTheSame(key, listed) ? this.known.get(key)!.since : askedAt;
    this.known.set(key, {
      stamp,
      since,
      isSettled: stamp !== undefined && (isPrecise || askedAt - since > SECOND_MS),
    });
  }

  forget(key: string): void {
    this.known.delete(key);
  }
}
