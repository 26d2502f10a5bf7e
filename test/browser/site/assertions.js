// Checks for code that runs in a page, where there is no test framework.
import { SixfoldError } from '/dist/index.js';

const WAIT_MS = 60_000;

export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** Compares as JSON. */
export function same(actual, expected, what = 'the value') {
  const [ours, theirs] = [actual, expected].map((value) => String(JSON.stringify(value)));
  if (ours === theirs) return;
  let at = 0;
  while (ours[at] === theirs[at]) at++;
  const excerpt = (text) => text.slice(Math.max(0, at - 100), at + 200);
  throw new Error(`Expected ${what} to be ${excerpt(theirs)}, but got ${excerpt(ours)}`);
}

/** Resolves to the `SixfoldError` with this code that the promise must end in. */
export async function fails(code, promise) {
  const outcome = await promise.catch((error) => error);
  same(outcome instanceof SixfoldError ? outcome.code : `no SixfoldError: ${outcome}`, code, 'the error');
  return outcome;
}

export async function until(isMet) {
  for (const deadline = Date.now() + WAIT_MS; !(await isMet()); await sleep(10)) {
    if (Date.now() > deadline) throw new Error(`This never came true: ${isMet}`);
  }
}

export const isSound = async (store) => same(await store.verify(), { ok: true, problems: [] }, 'verify()');
