/** Requests that the engine makes through the app's `fetch`, which lives on the calling thread. */

/** The global `fetch`, or a function that wraps it to add credentials or to refuse URLs. */
export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export interface WebRequest {
  readonly url: string;
  readonly accept: string;
  /** Makes the request a POST of these fields, form-encoded. */
  readonly form?: Record<string, string>;
}

export interface WebDocument {
  /** The URL after any redirects. */
  readonly url: string;
  readonly contentType?: string;
  /** By lower-cased name. From another origin, only those that CORS exposes. */
  readonly headers: Readonly<Record<string, string>>;
  /** As in a `Response`. */
  readonly status?: number;
  readonly redirected?: boolean;
  readonly type?: string;
  readonly chunks: AsyncIterable<string | Uint8Array>;
}

/**
 * The app's `fetch`, as the engine sees it. A failed request is `NETWORK`. So is a status other than 2xx, unless it
 * answers a form and comes from another URL.
 */
export type Fetcher = (request: WebRequest) => Promise<WebDocument>;
