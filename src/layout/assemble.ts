/** Makes objects of triples. */
import type * as RDF from '@rdfjs/types';
import { excerpt } from '../errors/describe.js';
import { compareCodePoints } from '../terms/code-points.js';
import type { Layout, Property } from './definition.js';
import { Place } from './place.js';
import { isOwnClass, type Triples } from './triples.js';

export function assemble(triples: Triples, layout: Layout, id: string, outer?: Place): object {
  const object: Record<string, unknown> = {};
  if (layout.idName !== undefined) object[layout.idName] = id;
  const place = layout.idName === undefined && outer ? outer : new Place(id);
  for (const property of layout.properties) {
    const { name, kind, predicate } = property;
    const here = place.at(name);
    const terms = triples.objects(id, predicate).filter((term) => !isOwnClass(layout, property, term));
    const values = readValues(property, terms, here);
    if (kind === 'required' && values.length === 0) throw here.misfit('is required, but has no value');
    if (kind !== 'multiple' && values.length > 1)
      throw here.misfit(`takes one value, but has ${values.length}`);
    const items = property.embedded
      ? assembleAll(triples, property.embedded, values as string[], here)
      : values;
    if (kind === 'multiple') object[name] = items;
    else if (items.length > 0) object[name] = items[0];
  }
  return object;
}

/** Sorted, and each once however many lexical forms it has. */
function readValues({ codec }: Property, terms: readonly RDF.Term[], place: Place): unknown[] {
  const values = terms.map((term) => {
    const value = codec.read(term);
    if (value === undefined) throw place.misfit(`must be ${codec.expected}, but the store has ${show(term)}`);
    return value;
  });
  return values
    .sort(codec.compare)
    .filter((value, at) => at === 0 || codec.compare(values[at - 1], value) !== 0);
}

function assembleAll(triples: Triples, layout: Layout, ids: readonly string[], place: Place): object[] {
  const objects = ids.map((id) => assemble(triples, layout, id, place));
  if (layout.idName !== undefined || objects.length < 2) return objects;
  // Labels are random, and the app does not see them, so they must not decide the order.
  return objects
    .map((object) => ({ object, key: keyOfObject(object) }))
    .sort((a, b) => compareCodePoints(a.key, b.key))
    .map(({ object }) => object);
}

/** A text that is the same for two assembled objects of one layout exactly when they are equal. */
export function keyOfObject(object: unknown): string {
  return JSON.stringify(object, (_name, value) =>
    typeof value === 'number' && !Number.isFinite(value) ? String(value) : value,
  );
}

function show(term: RDF.Term): string {
  if (term.termType === 'NamedNode') return `the IRI ${excerpt(term.value)}`;
  if (term.termType !== 'Literal') return term.termType === 'Quad' ? 'a triple term' : 'a blank node';
  return excerpt(term.value) + (term.language ? `@${term.language}` : `^^<${term.datatype.value}>`);
}
