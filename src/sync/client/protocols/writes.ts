import { publicUrl } from '../../../errors/describe.js';
import { SixfoldError } from '../../../errors/error.js';
import { movedUrl } from '../../../formats/redirects.js';
import { discard, type Http, mayBePortal } from '../http.js';
import type { Sent } from './protocol.js';

/**
 * Sends the writes to one URL. On a 301, 302 or 303 `fetch` turns a POST into a bare GET, but on a 307 it does not, and
 * the response does not tell which it was. So the next try, after a pull, goes to where the redirect led.
 */
export class Writes {
  private movedTo: string | undefined;

  constructor(
    private readonly http: Http,
    private readonly url: string,
  ) {}

  /** Resolves to the server's own response, or else to what is known of the write. */
  async send(init: RequestInit & { method: string }): Promise<Response | Sent> {
    const isPost = init.method === 'POST';
    const moved = isPost ? this.movedTo : undefined;
    const forget = (): void => void (this.movedTo = undefined);
    const response = discard(
      await this.http.request(moved ?? this.url, init).catch((error: unknown) => {
        forget();
        throw error;
      }),
    );
    const mayBeGet = isPost && response.redirected;
    if (moved === undefined) {
      if (!mayBeGet && !(response.ok && mayBePortal(response))) return response;
      if (mayBeGet) this.movedTo = movedUrl(this.url, response);
    } else if (!response.ok && !mayBeGet) {
      forget();
      return response;
    }

    const shown = publicUrl(this.url);
    const problem = response.redirected
      ? `${shown} redirects to ${publicUrl(response.url)}, and does not show the edits. Sign in, or attach that URL.`
      : `${shown} takes the edits, but does not show them. A sign-in page may be answering in its place.`;
    // Where the redirect led may be a sign-in page, so it is kept only while the writes show.
    return {
      kind: 'answered',
      error: new SixfoldError('NETWORK', problem),
      ...(moved && { onMissing: forget }),
    };
  }
}
