import { openDexie } from '../notes/dexie.js';

export async function open() {
  const database = await openDexie();
  return { native: database, close: () => database.close() };
}
