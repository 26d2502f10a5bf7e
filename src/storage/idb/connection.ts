/** Opening and creating a store's IndexedDB database. */
import { ignore } from '../../tasks/serial.js';
import { CLAIM_KEY, NO_CLAIM, sealClaim } from '../records/claim.js';
import { firstHead, FORMAT_VERSION, HEAD_KEY, newerFormat, sealHead } from '../records/head.js';
import { resultOf } from './completion.js';
import { requireIndexedDb, unlessBlocked } from './errors.js';

/** Resolves to undefined where the database does not exist and `create` is false. Without `upgrade` it keeps its version. */
export async function connect(
  name: string,
  { create, upgrade, isPlaceholder }: { create: boolean; upgrade: boolean; isPlaceholder: boolean },
): Promise<IDBDatabase | undefined> {
  requireIndexedDb();
  let missing = false;
  const request = indexedDB.open(name, upgrade ? FORMAT_VERSION : undefined);
  request.onupgradeneeded = ({ oldVersion }) => {
    // Every format has the same object stores.
    if (oldVersion > 0) return;
    missing = !create;
    if (missing) return request.transaction!.abort();
    const connection = request.result;
    const meta = connection.createObjectStore('meta');
    for (const store of ['pages', 'log', 'garbage']) connection.createObjectStore(store);
    connection.createObjectStore('leases', { autoIncrement: true });
    meta.put(sealClaim(NO_CLAIM), CLAIM_KEY);
    meta.put(sealHead(firstHead(isPlaceholder || undefined)), HEAD_KEY);
  };
  const opening = resultOf(request);
  try {
    const connection = await unlessBlocked('Opening', opening);
    if (connection.version > FORMAT_VERSION) throw newerFormat();
    return connection;
  } catch (error) {
    opening.then((late) => late.close(), ignore);
    if (missing) return undefined;
    throw error;
  }
}
