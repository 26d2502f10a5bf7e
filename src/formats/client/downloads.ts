import type { CallOptions } from '../../rpc/channel.js';
import type { Fetch, WebRequest } from '../../rpc/fetch.js';
import type { Questions } from '../../rpc/protocol.js';
import { download } from '../input/download.js';
import { piecesOf } from './pieces.js';

/** Serves one call's requests with the app's `fetch`. Those that are still going on end with the call. */
export function downloads(fetch: Fetch | undefined): CallOptions {
  if (!fetch) return {};
  const bodies: { next: ReturnType<typeof piecesOf>; cancel(): void }[] = [];
  let controller: AbortController | undefined;

  const request = async (asked: WebRequest): ReturnType<Questions['fetch']> => {
    const [source, facts] = await download(fetch, asked, (controller ??= new AbortController()).signal);
    const { url = asked.url, contentType, headers = {} } = source;
    bodies.push({ next: piecesOf(source), cancel: source.cancel });
    return { response: bodies.length - 1, url, contentType, headers, ...facts };
  };

  return {
    answers: { fetch: request, body: (response) => bodies[response].next() },
    onEnd() {
      for (const { cancel } of bodies) cancel();
      controller?.abort();
    },
  };
}
