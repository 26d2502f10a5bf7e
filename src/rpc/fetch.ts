import type { Chunk } from '../formats/input/input.js';

export interface WebRequest {
  readonly url: string;
  readonly accept: string;
  /** Makes the request a POST of these fields, form-encoded. */
  readonly form?: Record<string, string>;
}

export interface WebDocument {
  /** The address after any redirects. */
  readonly url: string;
  readonly contentType?: string;
  /** By lower-cased name. From another origin, only those that CORS exposes. */
  readonly headers: Readonly<Record<string, string>>;
  readonly chunks: AsyncIterable<Chunk>;
}

/** The app's `fetch`, as the engine sees it. A failed request, and a status other than 2xx, is `NETWORK`. */
export type Fetcher = (request: WebRequest) => Promise<WebDocument>;
