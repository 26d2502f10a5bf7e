/** The terms that a layout uses. */
import { encodeIri } from '../terms/encoded-term.js';
import { RDF_NS } from '../terms/namespaces.js';
import type { Property, Shape } from './protocol.js';

export const [RDF_TYPE, RDF_FIRST, RDF_REST, RDF_NIL] = ['type', 'first', 'rest', 'nil'].map((name) =>
  encodeIri(RDF_NS + name),
);

/** The properties of a shape and of all that it embeds. */
export function propertiesUnder(shape: Shape): Property[] {
  const shapes = new Set([shape]);
  for (const { properties } of shapes)
    for (const { embedded } of properties) if (embedded) shapes.add(embedded);
  return [...shapes].flatMap(({ properties }) => properties);
}
