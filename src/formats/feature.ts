/** Loading and dumping documents. Each syntax is a feature of its own. */
import { dump } from './engine/dump.js';
import { load } from './engine/load.js';

export { fetcherOf } from '../engine/fetcher.js';
export { ACCEPT_RDF } from './format.js';
export { loadInto } from './engine/load.js';
export { createWriter, readDocument } from './engine/syntaxes.js';

export const reads = { dump };

export const writes = { load };
