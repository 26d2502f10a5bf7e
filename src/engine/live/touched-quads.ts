import type { EncodedTerm } from '../../terms/encoded-term.js';

/** Beyond this many quads or this much text, reading a result anew is as quick as updating it. */
const MAX_QUADS = 4096;
const MAX_TEXT = 2 ** 22;

/** A subject, a predicate, an object and a graph. */
export type TouchedQuad = readonly EncodedTerm[];

/** The quads of interest to one subscription that commits have added or removed. One may be listed twice. */
export class TouchedQuads {
  /** Undefined once they are too many. */
  list: TouchedQuad[] | undefined = [];
  private text = 0;

  add(quad: TouchedQuad): void {
    this.text += quad[2].length;
    if (this.list && (this.list.push(quad) > MAX_QUADS || this.text > MAX_TEXT)) this.list = undefined;
  }
}
