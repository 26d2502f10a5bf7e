import { SLOTS } from '../request-slots.js';

/** Works on several items at a time. After a failure it starts no more, and rejects once the others have ended. */
export async function forEachAtOnce<T>(items: readonly T[], work: (item: T) => Promise<void>): Promise<void> {
  const failures: unknown[] = [];
  let next = 0;
  async function worker(): Promise<void> {
    while (next < items.length && failures.length === 0)
      await work(items[next++]).catch((error: unknown) => failures.push(error));
  }
  await Promise.all(Array.from({ length: SLOTS }, worker));
  if (failures.length > 0) throw failures[0];
}
