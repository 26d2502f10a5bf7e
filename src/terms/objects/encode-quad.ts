import type * as RDF from '@rdfjs/types';
import { describe } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import type { QuadBatcher } from '../batch.js';
import { encodeTerm } from './encode.js';
import { defaultGraph } from './factory.js';

/** The four positions of something that should be a quad, their terms unchecked. `graph` replaces its own. */
export function partsOfQuad(value: unknown, graph?: unknown): unknown[] {
  if (typeof value !== 'object' || value === null || !('subject' in value)) {
    throw new SixfoldError('INVALID_TERM', `Expected a quad, not ${describe(value)}.`);
  }
  const quad = value as Partial<RDF.Quad>;
  return [quad.subject, quad.predicate, quad.object, graph ?? quad.graph ?? defaultGraph()];
}

/** Throws `INVALID_TERM` or `LIMIT`, and adds nothing, unless the four terms can be stored. */
export function addQuad(batcher: QuadBatcher, [subject, predicate, object, graph]: readonly unknown[]): void {
  const s = encodeTerm(subject, 'subject');
  const p = encodeTerm(predicate, 'predicate');
  const o = encodeTerm(object, 'object');
  const g = encodeTerm(graph, 'graph');
  batcher.quad(batcher.term(s), batcher.term(p), batcher.term(o), batcher.term(g));
}
