// Test files share a process, so each starts by replacing the databases of the one before.
import { IDBFactory } from 'fake-indexeddb';

globalThis.indexedDB = new IDBFactory();
