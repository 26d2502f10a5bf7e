/** Checks an app's object against its layout, and copies it as terms. */
import type * as RDF from '@rdfjs/types';
import { describe } from '../errors/describe.js';
import { hasCode } from '../errors/error.js';
import { RECORD } from '../errors/options.js';
import { encodeTerm } from '../terms/objects/encode.js';
import type { Layout, Property } from './definition.js';
import { Place } from './place.js';
import { type Codec, IDENTIFIER } from './values.js';

/** An object that fits its layout. */
export interface Checked {
  readonly layout: Layout;
  readonly id: string | undefined;
  readonly place: Place;
  /** For each of the layout's properties, its plain values. */
  readonly terms: ReadonlyMap<Property, readonly RDF.Quad_Object[]>;
  /** For each that embeds a layout, its objects instead. */
  readonly children: ReadonlyMap<Property, readonly Checked[]>;
}

/** A class's getters count, but a field named `constructor` is not the one that every object inherits. */
function fieldOf(object: object, name: string): unknown {
  const isInherited = name in Object.prototype && !Object.hasOwn(object, name);
  return isInherited ? undefined : (object as Record<string, unknown>)[name];
}

export function isRecord(value: unknown): value is object {
  return RECORD.accepts(value) && !(value instanceof Date || value instanceof Promise);
}

export function validate(layout: Layout, object: unknown, outer = new Place()): Checked {
  if (!isRecord(object)) throw outer.misfit(`must be an object, not ${describe(object)}`);
  const { idName } = layout;
  const id = idName === undefined ? undefined : (fieldOf(object, idName) as string);
  if (idName !== undefined) checkValue(IDENTIFIER, id, outer.at(idName));
  const place = id === undefined ? outer : new Place(id);

  for (const [name, value] of Object.entries(object)) {
    if (value !== undefined && !Object.hasOwn(layout.fields, name))
      throw place.at(name).misfit(`is not in the layout, which has ${Object.keys(layout.fields).join(', ')}`);
  }
  const terms = new Map<Property, RDF.Quad_Object[]>();
  const children = new Map<Property, Checked[]>();
  for (const property of layout.properties) {
    const { name, codec, embedded } = property;
    const here = place.at(name);
    const values = listOf(property, fieldOf(object, name), here);
    if (embedded)
      children.set(
        property,
        values.map((value) => validate(embedded, value, here)),
      );
    else
      terms.set(
        property,
        values.map((value) => checkValue(codec, value, here)),
      );
  }
  return { layout, id, place, terms, children };
}

function listOf({ kind }: Property, value: unknown, place: Place): unknown[] {
  if (value === undefined) {
    if (kind === 'required') throw place.misfit('is required, but has no value');
    return [];
  }
  if (kind !== 'multiple') return [value];
  // Spreading turns the holes of a sparse array into values, which are then refused.
  if (Array.isArray(value)) return [...value];
  throw place.misfit(`must be an array, not ${describe(value)}`);
}

function checkValue(codec: Codec, value: unknown, place: Place): RDF.Quad_Object {
  const term = codec.write(value);
  if (!term) throw place.misfit(`must be ${codec.expected}, not ${describe(value)}`);
  try {
    encodeTerm(term, 'object');
  } catch (error) {
    throw hasCode(error, 'INVALID_TERM')
      ? place.misfit(`cannot be stored. ${error.message.slice(0, -1)}`)
      : error;
  }
  return term;
}
