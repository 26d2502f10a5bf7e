/** Opening stores many times in one test, and seeing all that they hold. */
import { SixfoldError } from 'sixfold';
import { listRemotes } from 'sixfold/sync';
import { openThrough } from '../../src/store/open.js';
import { connectInThread } from '../../src/features/thread-link.js';
import { TINY } from '../open-test-store.js';

export const open = (name, tuning = TINY) => openThrough(connectInThread, name, {}, tuning);

export async function withStore(name, work, tuning) {
  const store = await open(name, tuning);
  try {
    return await work(store);
  } finally {
    await store.close();
  }
}

/** `{ value }`, or `{ code }` for a `SixfoldError`. Any other error is thrown. */
export async function outcomeOf(work) {
  try {
    return { value: await work() };
  } catch (error) {
    if (!(error instanceof SixfoldError)) throw error;
    return { code: error.code };
  }
}

export const linesOf = (text) => text.split('\n').filter(Boolean).sort();

export const quadsIn = async (store) => linesOf(await store.dumpToString({ format: 'nquads' }));

export async function wordsIn(store, text) {
  try {
    return (await store.search(text).toArray())
      .map(({ quad }) => `${quad.subject.value} ${quad.object.value}`)
      .sort();
  } catch (error) {
    if (error.code !== 'NO_INDEX') throw error;
    return 'no index';
  }
}

export const remotesIn = async (store) =>
  (await listRemotes(store)).map(({ url, quads, pending, conflicts }) => ({
    url,
    quads,
    pending,
    conflicts,
  }));

export const notes = (from, to, graph = '') =>
  Array.from({ length: to - from }, (_, at) => from + at)
    .map((n) => `<http://e/s${n % 5}> <http://e/p${n % 3}> "note ${n}" ${graph} .\n`)
    .join('');

/** A `fetch` that serves one Turtle document and makes no request. */
export const serving = (text, etag) => async (_url, init) =>
  new Headers(init?.headers).get('if-none-match') === etag
    ? new Response(null, { status: 304, headers: { etag } })
    : new Response(text, { headers: { etag, 'content-type': 'text/turtle' } });
