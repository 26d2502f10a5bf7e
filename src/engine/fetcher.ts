import { publicUrl } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import type { Fetcher } from '../rpc/fetch.js';
import type { Call } from './call.js';

/** Makes requests through the app's `fetch`, which lives on the calling thread: the store's, or one that the call brings. */
export function fetcherOf(
  call: Call,
  hasFetch = call.request.mayFetch || call.session.settings.hasFetch,
): Fetcher {
  async function* read(response: number): AsyncGenerator<string | Uint8Array> {
    for (;;) {
      const { content, isLast } = await call.idleUntil(call.ask('body', response));
      yield* content;
      if (isLast) return;
    }
  }
  return async (request) => {
    if (!hasFetch) {
      throw new SixfoldError(
        'NETWORK',
        `${publicUrl(request.url)} was not requested: the store was opened without the fetch option.`,
      );
    }
    const { response, ...head } = await call.idleUntil(call.ask('fetch', request));
    return { ...head, chunks: read(response) };
  };
}
