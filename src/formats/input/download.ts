import { messageOf, publicUrl } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import type { Fetch, WebDocument, WebRequest } from '../../rpc/fetch.js';
import { type OpenInput, openInput } from './input.js';

/** Makes a request with the app's `fetch`. A failed one, and a status other than 2xx, is `NETWORK`. */
export async function download(
  fetch: Fetch,
  { url, accept, form }: WebRequest,
  signal: AbortSignal,
): Promise<[OpenInput, Pick<WebDocument, 'status' | 'redirected' | 'type'>]> {
  const post = form && { method: 'POST', body: new URLSearchParams(form) };
  let response: Response;
  try {
    response = await fetch(url, { headers: { accept }, signal, ...post });
  } catch (cause) {
    // `fetch` quotes the whole URL when it refuses one that has a password.
    const shown = publicUrl(url);
    const reason = messageOf(cause).split(url).join(shown);
    throw new SixfoldError('NETWORK', `${shown} could not be reached: ${reason}`, { cause });
  }
  const { ok, status, redirected, type } = response;
  // A redirect may have made a bare GET of a POST. Whoever sent the form can tell, and ask again.
  const isLeftOpen = form && !ok && response.url && response.url !== url;
  return [
    isLeftOpen ? { ...openInput(''), url: response.url } : openInput(response),
    { status, redirected, type },
  ];
}
