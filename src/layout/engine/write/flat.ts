/** The quads of new objects whose fields are all plain values. They need no `Edit`. */
import { constantsOf } from '../../../matchers/filter.js';
import type { QuadBatcher } from '../../../terms/batch.js';
import type { EncodedTerm } from '../../../terms/encoded-term.js';
import { RDF_TYPE } from '../../../terms/rdf-terms.js';
import { type EncodedObject, givenAt, type Shape } from '../../protocol.js';
import type { Graphs } from '../graphs.js';
import { inFirstLanguage } from '../languages.js';

/** Whether an object is no more than the triples of its own subject. */
export function isFlat({ properties }: Shape): boolean {
  return properties.every(({ kind, embedded }) => kind === 'inverse' || (kind !== 'list' && !embedded));
}

/** Precondition: the shape is flat. */
export function addFlat(
  objects: readonly EncodedObject[],
  { shape, home }: Graphs,
  batcher: QuadBatcher,
): void {
  if (objects.length === 0) return;
  const { properties } = shape;
  const [graph, isA, type] = [constantsOf(home.graphs.filter)![0], RDF_TYPE, shape.type!].map((term) =>
    batcher.term(term),
  );
  // A term enters the batch with its first quad, since the store keeps no term that no quad uses.
  const predicates: number[] = [];
  for (const object of objects) {
    const subject = batcher.term(object.id!);
    batcher.quad(subject, isA, type, graph);
    for (let at = 0; at < properties.length; at++) {
      for (const value of (givenAt(object, at) ?? []) as readonly EncodedTerm[]) {
        const term = properties[at].content === 'text' ? inFirstLanguage(value, home.languages) : value;
        batcher.quad(
          subject,
          (predicates[at] ??= batcher.term(properties[at].predicate)),
          batcher.term(term),
          graph,
        );
      }
    }
  }
}
