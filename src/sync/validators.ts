/** What the page reads from a server's headers, and the store keeps. */

/** Where a Solid server says that its notifications are to be had. */
export interface Offers {
  /** The storage description, which lists the subscription services. */
  readonly description?: string;
  /** The WebSocket of the header `Updates-Via`. */
  readonly socket?: string;
  /** Whether it has Solid's access control. A 404 shows only that, and the containers above may offer more. */
  readonly isSolid?: boolean;
}

/** What the server said of the base. */
export interface Validators {
  readonly etag?: string;
  readonly lastModified?: string;
  readonly contentType?: string;
  readonly acceptPatch?: string;
  readonly offers?: Offers;
  /** Whether the server may have converted the document from the format that it is stored in. */
  readonly isNegotiated?: boolean;
  /** When the ETag was first seen, while a further change could still leave it the same. */
  readonly unsettledSince?: number;
  /** Whether the document has a value that a server may damage when it rewrites the document for a patch. */
  readonly isFragile?: boolean;
}

/** A weak ETag never satisfies `If-Match`. */
export const isStrong = (etag: string | undefined): etag is string =>
  etag !== undefined && !etag.startsWith('W/');
