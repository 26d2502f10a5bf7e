/** How an IndexedDB request or transaction ends, as promises. */
import { isWebKitWorker } from '../../tasks/browsers.js';

export function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Whether the transaction completes. An exceeded quota may be reported by `abort` alone. */
export function completionOf(transaction: IDBTransaction): Promise<boolean> {
  return new Promise((resolve) => {
    transaction.addEventListener('complete', () => resolve(true));
    transaction.addEventListener('abort', () => resolve(false));
  });
}

export function abortOf({ error }: IDBTransaction): DOMException {
  return error ?? new DOMException('The transaction was aborted.', 'AbortError');
}

export function abortIfActive(transaction: IDBTransaction): void {
  try {
    transaction.abort();
  } catch {
    // It has ended already.
  }
}

/**
 * Commits a transaction whose requests are all made. It then needs nothing more from its tab, which may be frozen or gone.
 *
 * Workaround: if WebKit ends a worker soon after `commit()`, it neither commits nor aborts, and the database hangs for
 * every tab. So there a worker lets its transactions commit by themselves. Remove when `npm run test:leaving` passes
 * without this.
 */
export function commitNow(transaction: IDBTransaction): void {
  if (!isWebKitWorker()) transaction.commit();
}

/** Makes all of a transaction's requests, commits it, and resolves once it is complete. */
export async function sendAtOnce<T>(
  transaction: IDBTransaction,
  send: (transaction: IDBTransaction) => T,
): Promise<T> {
  const completed = completionOf(transaction);
  // Workaround: if a request fails after `commit()`, WebKit aborts without telling the transaction why. Remove when the
  // oldest supported Safari sets its `error`.
  let failure: DOMException | null | undefined;
  transaction.onerror = ({ target }) => void (failure ??= (target as IDBRequest).error);
  let result: T;
  try {
    result = send(transaction);
    commitNow(transaction);
  } catch (error) {
    abortIfActive(transaction);
    throw error;
  }
  if (await completed) return result;
  throw transaction.error ?? failure ?? abortOf(transaction);
}
