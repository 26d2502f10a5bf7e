import type * as RDF from '@rdfjs/types';
import { describe } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { QuadBatcher, POSITIONS } from '../../terms/batch.js';
import { partsOfQuad } from '../../terms/objects/encode-quad.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import type { QuadWriter } from './writer.js';

const BATCH_QUADS = 1024;
const BATCH_CHARACTERS = 2 ** 18;

export type Quads = Iterable<RDF.BaseQuad> | AsyncIterable<RDF.BaseQuad>;

/** Whether quads can be read without waiting. Throws for what is no source of quads at all. */
export function isSynchronous(quads: Quads): quads is Iterable<RDF.BaseQuad> {
  if (typeof quads === 'object' && quads !== null) {
    if (Symbol.iterator in quads) return true;
    if (Symbol.asyncIterator in quads) return false;
  }
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    `The quads must be an iterable, such as an array, or an async iterable, not ${describe(quads)}.`,
  );
}

/** Takes the app's quads to a writer in batches. Each is checked first, so a bad one leaves the writer sound. */
export class QuadFeed {
  private readonly batcher = new QuadBatcher();

  constructor(private readonly writer: QuadWriter) {}

  /** Adds the quad, or throws and adds nothing. Tells whether a `flush` is due. */
  add(quad: unknown): boolean {
    const { batcher, writer } = this;
    const terms = partsOfQuad(quad).map((term, at) => encodeTerm(term, POSITIONS[at]));
    terms.forEach((encoded, at) => writer.check(encoded, POSITIONS[at]));
    batcher.quad(
      batcher.term(terms[0]),
      batcher.term(terms[1]),
      batcher.term(terms[2]),
      batcher.term(terms[3]),
    );
    return batcher.quadCount >= BATCH_QUADS || batcher.textLength >= BATCH_CHARACTERS;
  }

  *flush(): Generator<string, void> {
    if (this.batcher.quadCount > 0) yield* this.writer.write(this.batcher.take());
  }

  *finish(): Generator<string, void> {
    yield* this.flush();
    yield* this.writer.finish();
  }
}
