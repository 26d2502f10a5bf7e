/** Texts that are the same for a stored node and for an object that is to be written, if the node reads as that object. */
import { type EncodedTerm, isResourceTerm } from '../../../terms/encoded-term.js';
import { type EncodedObject, givenAt, type Property, type Shape } from '../../protocol.js';
import { READINGS } from '../../values.js';
import type { Graphs } from '../graphs.js';
import { inBestLanguage } from '../languages.js';
import { readList } from '../lists.js';
import { isOwnClass, type Node, targetsOf } from '../nodes.js';

/** The same for all the terms that are read as one value. */
export function keyOfValue({ content }: Property, term: EncodedTerm): string {
  const value = content === 'langString' ? undefined : READINGS[content].read(term);
  return value === undefined ? term : `=${typeof value === 'string' ? value : Number(value)}`;
}

export function contentOfNode(graphs: Graphs, node: Node, shape: Shape): string {
  if (shape.idName !== undefined || !isResourceTerm(node.term)) return node.term;
  return contentOf(shape, (property) => {
    const { kind, content, embedded } = property;
    let values: readonly Node[] = targetsOf(node, graphs.linkOf(property)).filter(
      (value) => !isOwnClass(shape, property, value),
    );
    if (kind === 'list')
      values = readList(graphs, values).cells.flatMap((cell) => targetsOf(cell, graphs.first));
    else if (content === 'text') values = inBestLanguage(values, graphs.home.languages);
    return values.map((value) =>
      embedded ? contentOfNode(graphs, value, embedded) : keyOfValue(property, value.term),
    );
  });
}

export function contentOfObject(object: EncodedObject, shape: Shape): string {
  if (object.id !== undefined) return object.id;
  return contentOf(shape, (property, at) =>
    (givenAt(object, at) ?? []).flatMap((value) => {
      if (typeof value !== 'string') return contentOfObject(value, property.embedded!);
      return isOwnClass(shape, property, { term: value }) ? [] : keyOfValue(property, value);
    }),
  );
}

/** Lengths keep the parts apart without escapes, which would double at every level. */
function contentOf({ properties }: Shape, keysOf: (property: Property, at: number) => string[]): string {
  const parts = properties.map((property, at) => {
    const { kind, embedded, fallback } = property;
    let keys = kind === 'inverse' ? [] : keysOf(property, at);
    if (keys.length === 0 && fallback) keys = [keyOfValue(property, fallback)];
    // Equal objects without an identifier stay separate.
    if (kind !== 'list')
      keys = (embedded && embedded.idName === undefined ? keys : [...new Set(keys)]).sort();
    return keys.map((key) => `${key.length}:${key}`).join('');
  });
  return parts.join(';');
}
