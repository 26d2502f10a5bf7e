import type { Questions } from '../engine/protocol.js';
import { messageOf, publicAddress } from '../errors/describe.js';
import { SixfoldError } from '../errors/error.js';
import type { WebRequest } from '../formats/fetcher.js';
import { openInput } from '../formats/input.js';
import type { CallOptions } from './channel.js';
import { piecesOf } from './pieces.js';

/** The global `fetch`, or a function that wraps it to add credentials or to refuse addresses. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

/** Serves one call's requests with the app's `fetch`. Those that are still going on end with the call. */
export function downloads(fetch: Fetch | undefined): CallOptions {
  if (!fetch) return {};
  const bodies: { next: ReturnType<typeof piecesOf>; cancel(): void }[] = [];
  let controller: AbortController | undefined;

  const request = async ({ url, accept, form }: WebRequest): ReturnType<Questions['fetch']> => {
    const { signal } = (controller ??= new AbortController());
    const post = form && { method: 'POST', body: new URLSearchParams(form) };
    let response: Response;
    try {
      response = await fetch(url, { headers: { accept }, signal, ...post });
    } catch (cause) {
      throw new SixfoldError('NETWORK', `${publicAddress(url)} could not be reached: ${messageOf(cause)}`, {
        cause,
      });
    }
    const source = openInput(response);
    bodies.push({ next: piecesOf(source), cancel: source.cancel });
    return { response: bodies.length - 1, url: source.url ?? url, contentType: source.contentType };
  };

  return {
    answers: { fetch: request, body: (response) => bodies[response].next() },
    onEnd() {
      for (const { cancel } of bodies) cancel();
      controller?.abort();
    },
  };
}
