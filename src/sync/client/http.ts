/** Requests with a time-out, whose failures name no credential. */
import type { Caller } from '../../client/caller.js';
import { publicUrl } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { wasRedirected } from '../../formats/redirects.js';
import type { Fetch } from '../../rpc/fetch.js';
import { ignore } from '../../tasks/serial.js';
import { MAX_TIMER_MS } from '../../tasks/timers.js';
import { membershipLine, takeSlot } from './request-slots.js';

const DEFAULT_TIMEOUT_MS = 30_000;

/** The longest wait that a server can ask for. */
const MAX_RETRY_AFTER_MS = 24 * 3_600_000;

/** Across origins `Retry-After` is hidden unless the server exposes it. */
const HIDDEN_RETRY_AFTER_MS = 10_000;

const retryDelays = new WeakMap<object, number>();

/** How long the server that gave this error asked to be left alone. */
export function retryAfterOf(error: unknown): number | undefined {
  return retryDelays.get(error as object);
}

/** The error for an answer that is not what was wanted. The body is left out, since it may echo the request. */
export function refusal(method: string, url: string, response: Response): SixfoldError {
  const { status, headers, type } = discard(response);
  const error = new SixfoldError('NETWORK', `The server answered ${status} to ${method} ${publicUrl(url)}.`, {
    status,
  });
  const header = headers.get('retry-after')?.trim() ?? '';
  // A date is measured by the server's own clock where it shows it.
  const delay = /^\d+$/.test(header)
    ? 1000 * Number(header)
    : Date.parse(header) - (Date.parse(headers.get('date') ?? '') || Date.now());
  if (delay > 0) retryDelays.set(error, Math.min(delay, MAX_RETRY_AFTER_MS));
  else if (status === 429 && type === 'cors' && !header) retryDelays.set(error, HIDDEN_RETRY_AFTER_MS);
  return error;
}

export function discard(response: Response): Response {
  response.body?.cancel().catch(ignore);
  return response;
}

export function isHtml({ headers }: Response): boolean {
  return /^[^;]*html/i.test(headers.get('content-type') ?? '');
}

/** Whether the success of a write may come from a sign-in page, a captive portal or a site's page for any URL. */
export function mayBePortal(response: Response): boolean {
  const { redirected, status, headers } = response;
  return redirected || (status === 200 && isHtml(response) && headers.get('content-length') !== '0');
}

/**
 * The URL that a document's relative IRIs are resolved against. It leaves out a query that the app's `fetch` or a
 * redirect has added, since that may be a credential, and would be stored with each of them.
 */
function baseOf(url: string, final: string): string {
  if (!final) return url;
  const parsed = new URL(final);
  if (parsed.search !== new URL(url).search) parsed.search = '';
  return parsed.href;
}

function guardedBody(
  url: string,
  response: Response,
  wait: <T>(work: () => Promise<T>, problem: string) => Promise<T>,
  onEnd: () => void,
): ReadableStream<Uint8Array> {
  const reader = response.body!.getReader();
  // The length is that of the encoded body. Across origins the encoding is hidden, and the browser does the check.
  const mayBeEncoded = response.type === 'cors' || response.headers.has('content-encoding');
  let missing = mayBeEncoded ? 0 : Number(response.headers.get('content-length'));
  return new ReadableStream<Uint8Array>(
    {
      async pull(stream) {
        const { done, value } = await wait(() => reader.read(), 'broke off its answer');
        missing -= value?.length ?? 0;
        if (!done) return stream.enqueue(value);
        onEnd();
        if (missing > 0) throw new SixfoldError('NETWORK', `${publicUrl(url)} broke off its answer.`);
        stream.close();
      },
      cancel() {
        onEnd();
        return reader.cancel();
      },
    },
    { highWaterMark: 0 },
  );
}

export class Http {
  /** Whether the server's ETags have shown that they count fractions of a second. */
  hasFineTags = false;

  constructor(
    private readonly fetch: Fetch,
    private readonly timeoutMs: number,
    /** Ends every request, with its reason. */
    private readonly signal: AbortSignal,
  ) {}

  /**
   * Resolves for any status, but only a 200 or 201 has a body, which must be read or cancelled. Reading it fails if the server
   * falls silent, or sends less than it announced.
   */
  async request(url: string, init: RequestInit): Promise<Response> {
    const release = await takeSlot(url, this.signal);
    const controller = new AbortController();
    const { signal } = this;
    const abort = (): void => controller.abort(signal.reason);
    const end = (): void => {
      signal.removeEventListener('abort', abort);
      release();
    };
    controller.signal.addEventListener('abort', end);
    if (signal.aborted) abort();
    else signal.addEventListener('abort', abort);
    const wait = <T>(work: () => Promise<T>, problem: string): Promise<T> =>
      this.guarded(url, controller, work, problem);
    try {
      const { fetch } = this;
      const response = await wait(
        () => fetch(url, { ...init, signal: controller.signal }),
        'could not be reached',
      );
      const { status, headers, type } = response;
      if (!(status >= 200))
        throw new SixfoldError('NETWORK', `The answer of ${publicUrl(url)} cannot be read.`);
      const body = status <= 201 && response.body ? guardedBody(url, response, wait, end) : null;
      if (!body) {
        discard(response);
        end();
      }
      const redirected = wasRedirected(url, response);
      return Object.defineProperties(new Response(body, { status, headers }), {
        url: { value: redirected ? baseOf(url, response.url) : url },
        redirected: { value: redirected },
        type: { value: type },
      });
    } catch (error) {
      end();
      throw error;
    }
  }

  /** Runs a request that adds a member to a Solid container or removes one, after the store's earlier ones. */
  changeMembers<T>(url: string, send: () => Promise<T>): Promise<T> {
    return membershipLine(this.signal, url).run(send);
  }

  /** The app's `fetch` may ignore its signal, and its errors may quote a credential, so neither is relied on. */
  private guarded<T>(
    url: string,
    controller: AbortController,
    work: () => Promise<T>,
    problem: string,
  ): Promise<T> {
    const [{ signal }, { timeoutMs }] = [controller, this];
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const settle = (outcome: () => void): void => {
        clearTimeout(timer);
        signal.removeEventListener('abort', onAbort);
        outcome();
      };
      const giveUp = (reason: unknown): void => {
        settle(() => reject(reason));
        controller.abort();
      };
      const fail = (text: string): void => giveUp(new SixfoldError('NETWORK', `${publicUrl(url)} ${text}.`));
      const onAbort = (): void => giveUp(signal.reason);
      const timer = setTimeout(
        () => fail(`did not answer within ${timeoutMs} ms`),
        Math.min(timeoutMs, MAX_TIMER_MS),
      );
      signal.addEventListener('abort', onAbort);
      (async () => work())().then(
        (value) => settle(() => resolve(value)),
        () => fail(problem),
      );
    });
  }
}

export function httpFor(caller: Caller, options: { fetch?: Fetch; timeoutMs?: number }): Http {
  const send: Fetch = options.fetch ?? ((url, init) => fetch(url, init));
  return new Http(send, options.timeoutMs ?? DEFAULT_TIMEOUT_MS, caller.channel.ended);
}
