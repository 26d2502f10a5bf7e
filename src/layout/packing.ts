/**
 * Objects cross to the page as one flat array. Cloning them whole would send each field's name again and again, and
 * costs several times as much for a nested array or a `Date` as for a number.
 */
import { isSingle, type ObjectBatch, type PackedBatch, type Property, type Shape } from './protocol.js';

type Fields = Record<string, unknown>;

/** Without a shape the entries are left as they are. With one, a member starts with its identifier. */
export function packBatch({ entries, scores }: ObjectBatch, shape: Shape | undefined): PackedBatch {
  const cells: unknown[] = [];
  const packValue = (value: unknown, { content, embedded }: Property): void => {
    if (embedded) packObject(value as Fields, embedded);
    else cells.push(content === 'date' ? (value as Date).getTime() : value);
  };
  const packObject = (object: Fields, { idName, properties }: Shape): void => {
    cells.push(idName === undefined ? '' : object[idName]);
    for (const property of properties) {
      const value = Object.hasOwn(object, property.name) ? object[property.name] : undefined;
      if (value === undefined) {
        cells.push(null);
      } else if (isSingle(property)) {
        packValue(value, property);
      } else {
        cells.push((value as unknown[]).length);
        for (const one of value as unknown[]) packValue(one, property);
      }
    }
  };
  for (const entry of entries) {
    if (shape && !Array.isArray(entry)) packObject(entry as Fields, shape);
    else cells.push(entry);
  }
  return { cells, scores };
}

export function unpackBatch({ cells, scores }: PackedBatch, shape: Shape): ObjectBatch {
  let at = 0;
  const unpackValue = ({ content, embedded }: Property): unknown => {
    if (embedded) return unpackObject(embedded);
    return content === 'date' ? new Date(cells[at++] as number) : cells[at++];
  };
  const unpackObject = ({ idName, properties }: Shape): Fields => {
    const object: Fields = {};
    const id = cells[at++];
    if (idName !== undefined) object[idName] = id;
    for (const property of properties) {
      if (cells[at] === null) {
        at++;
      } else if (isSingle(property)) {
        object[property.name] = unpackValue(property);
      } else {
        const values: unknown[] = (object[property.name] = []);
        for (let left = cells[at++] as number; left > 0; left--) values.push(unpackValue(property));
      }
    }
    return object;
  };
  const entries: ObjectBatch['entries'] = [];
  while (at < cells.length)
    entries.push(typeof cells[at] === 'string' ? unpackObject(shape) : (cells[at++] as object));
  return { entries, scores };
}
