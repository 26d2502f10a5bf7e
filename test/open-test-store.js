/** Stores that last for one test, and the few helpers that most tests of the public API need. */
import { deleteStore, namespace, SixfoldError } from 'sixfold';
import { expect, onTestFinished } from 'vitest';
import { openThrough } from '../src/store/open.js';
import { connectInThread } from '../src/features/thread-link.js';

export const ex = namespace('http://e/');

/** Grows deep trees from a few quads, and sends even small writes down the paths of large ones. */
export const TINY = {
  leafWeight: 256,
  fanout: 4,
  recordWeight: 1024,
  logRecords: 6,
  logWeight: 2048,
  stageBytes: 2048,
  chunkQuads: 32,
  chunkText: 4096,
};

let opened = 0;

/** Opens a new store or, given a name, another connection. It is closed and deleted when the test ends. */
export async function openTestStore({ name = `test-${++opened}`, tuning, ...options } = {}) {
  const store = await openThrough(connectInThread, name, options, tuning);
  onTestFinished(async () => {
    await store.close();
    await deleteStore(name);
  });
  return store;
}

/** A term or a quad as text that is equal only for equal terms. */
export function show(term) {
  if (term.termType === 'Quad') {
    return `(${[term.subject, term.predicate, term.object, term.graph].map(show).join(' ')})`;
  }
  const text = `${term.termType}${JSON.stringify(term.value)}`;
  if (term.termType !== 'Literal') return text;
  return `${text}@${term.language}--${term.direction || ''}^^${term.datatype.value}`;
}

export const showAll = (terms) => [...terms].map(show).sort();

export const shown = async (results) => showAll(await results.toArray());

export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

/** The code of the `SixfoldError` that a promise or a function ends in. */
export async function errorCodeOf(work) {
  const outcome = await (async () => (typeof work === 'function' ? work() : work))().catch((error) => error);
  expect(outcome).toBeInstanceOf(SixfoldError);
  return outcome.code;
}

/** A promise with its `resolve`. */
export function gate() {
  let open;
  const passed = new Promise((resolve) => (open = resolve));
  return { passed, open };
}
