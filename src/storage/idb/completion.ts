/** How an IndexedDB request or transaction ends, as promises. */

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
 * Makes all of a transaction's requests, and resolves once it is complete. It commits at once, and so needs nothing more
 * from its tab, which may be frozen or gone by then.
 */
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
    transaction.commit();
  } catch (error) {
    abortIfActive(transaction);
    throw error;
  }
  if (await completed) return result;
  throw transaction.error ?? failure ?? abortOf(transaction);
}
