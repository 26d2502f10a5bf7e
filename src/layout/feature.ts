/** The operations of collections. Objects are read, compared and written here, next to the indexes. */
import { count, getAll, objects } from './engine/read/reads.js';
import { deleteAll, putAll, update } from './engine/write/write.js';

export const reads = { getAll, objects, count };

export const writes = { putAll, update, deleteAll };
