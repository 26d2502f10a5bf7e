import { messageOf, publicUrl } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import type { Fetch, WebRequest } from '../../rpc/fetch.js';
import { type OpenInput, openInput } from './input.js';
import { postQuery } from './redirects.js';

/** Makes a request with the app's `fetch`. A failed one, and a status other than 2xx, is `NETWORK`. */
export async function download(
  fetch: Fetch,
  { url, accept, form }: WebRequest,
  signal: AbortSignal,
): Promise<OpenInput> {
  const init = { headers: { accept }, signal };
  let response: Response;
  try {
    response = await (form ? postQuery(fetch, url, init, form) : fetch(url, init));
  } catch (cause) {
    // `fetch` quotes the whole URL when it refuses one that has a password.
    const shown = publicUrl(url);
    const reason = messageOf(cause).split(url).join(shown);
    throw new SixfoldError('NETWORK', `${shown} could not be reached: ${reason}`, { cause });
  }
  return openInput(response);
}
