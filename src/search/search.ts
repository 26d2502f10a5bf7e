/** One search on one revision, as `search` and SPARQL read it. */

/** A hit is a quad's four ids, and then the place of its score. */
export const HIT_WIDTH = 5;
export const SCORE = 4;

export interface Search {
  /** One for each literal that has the words. */
  readonly scores: Float64Array;
  /** The hits, best first. `expected` is how many the reader is likely to take. */
  best(expected?: number): AsyncIterable<Int32Array>;
  /** The hits of some sorted subjects, in no order but that the copies of a triple are neighbours. */
  about(subjects: Int32Array): AsyncIterable<Int32Array>;
}
