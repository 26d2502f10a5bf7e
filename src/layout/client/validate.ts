/** Checks an app's objects against their layout, and copies them as terms. */
import { describe } from '../../errors/describe.js';
import { RECORD } from '../../errors/options.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { isBuiltIn } from '../../terms/objects/realms.js';
import { Place } from '../place.js';
import { type EncodedObject, type EncodedValue, isSingle, type Property, type Shape } from '../protocol.js';
import { identifierOf } from '../values.js';
import { encodeValue } from './write-values.js';

const NOWHERE = new Place();

/** A class's getters count, but a field named `constructor` is not the one that every object inherits. */
export function fieldOf(object: object, name: string): unknown {
  const isInherited = name in Object.prototype && !Object.hasOwn(object, name);
  return isInherited ? undefined : (object as Record<string, unknown>)[name];
}

export function isRecord(value: unknown): value is object {
  return RECORD.accepts(value) && !(isBuiltIn(value, 'Date') || isBuiltIn(value, 'Promise'));
}

export function namesOf({ idName, properties }: Shape): string[] {
  return [...(idName === undefined ? [] : [idName]), ...properties.map(({ name }) => name)];
}

/** For `put`: a field that is left out is to have no values. */
export function validate(shape: Shape, object: unknown, outer = NOWHERE): EncodedObject {
  if (!isRecord(object)) throw outer.misfit(`must be an object, not ${describe(object)}`);
  const { idName, properties } = shape;
  const given = idName === undefined ? undefined : fieldOf(object, idName);
  const id =
    idName === undefined
      ? undefined
      : encodeValue('identifier', given, (problem) => outer.at(idName).misfit(problem));
  const place = id === undefined ? outer : new Place(given as string);
  checkNames(shape, object, place);
  const values = properties.map((property) => {
    if (property.kind === 'inverse') return undefined;
    const value = fieldOf(object, property.name);
    return value === undefined ? noValues(property, place) : valuesOf(property, value, place);
  });
  return { id, values };
}

/** For `update`: a field that is left out stays as it is, and `null` clears one. */
export function validateChanges(shape: Shape, id: EncodedTerm, changes: unknown): EncodedObject {
  const place = new Place(identifierOf(id));
  if (!isRecord(changes)) throw place.misfit(`is updated with an object of fields, not ${describe(changes)}`);
  checkNames(shape, changes, place);
  const newId = fieldOf(changes, shape.idName!);
  if (newId !== undefined && newId !== identifierOf(id))
    throw place.at(shape.idName!).misfit('cannot be changed. Put a new object, and delete this one');
  const values = shape.properties.map((property) => {
    const value = fieldOf(changes, property.name);
    if (value === undefined || property.kind === 'inverse') return undefined;
    return value === null ? noValues(property, place) : valuesOf(property, value, place);
  });
  return { id, values };
}

function checkNames(shape: Shape, object: object, place: Place): void {
  for (const name of Object.keys(object)) {
    if (name === shape.idName || shape.properties.some((property) => property.name === name)) continue;
    if (fieldOf(object, name) !== undefined)
      throw place.at(name).misfit(`is not in the layout, which has ${namesOf(shape).join(', ')}`);
  }
}

function noValues({ kind, name }: Property, place: Place): null {
  if (kind === 'required') throw place.at(name).misfit('is required, but has no value');
  return null;
}

function valuesOf(property: Property, value: unknown, place: Place): EncodedValue | EncodedValue[] {
  const { name, content, embedded } = property;
  const refuse = (problem: string): Error => place.at(name).misfit(problem);
  const encode = (one: unknown): EncodedValue =>
    embedded ? validate(embedded, one, place.at(name)) : encodeValue(content, one, refuse);
  if (isSingle(property)) return encode(value);
  // Spreading turns the holes of a sparse array into values, which are then refused.
  if (Array.isArray(value)) return value.length === 1 ? encode(value[0]) : [...value].map(encode);
  throw refuse(`must be an array, not ${describe(value)}`);
}
