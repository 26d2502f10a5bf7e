import { Results } from '../../client/results.js';
import { decodeTerm } from '../../terms/objects/decode.js';
import type { Misfits } from '../protocol.js';
import { sourceOf, type Target } from './reads.js';

/** Stored data that does not fit one field of a member. */
export interface Mismatch {
  /** The member's identifier. */
  readonly id: string;
  /** The field's name or, inside an embedded object, its path, such as `home.city`. */
  readonly field: string;
  /** What is stored: each value as the field reads it or, where it is of another type, as an RDF/JS term. */
  readonly values: unknown[];
  /** What is wrong, in a sentence. */
  readonly message: string;
}

export function mismatchesOf(target: Target): Results<Mismatch> {
  // A subscription's mismatches keep their identity for as long as the engine's object does.
  const made = new WeakMap<object, Mismatch[]>();
  const ofMember = (misfits: object): Mismatch[] => {
    if (!made.has(misfits)) made.set(misfits, toMismatches(misfits as Misfits));
    return made.get(misfits)!;
  };
  const query = { conditions: [], order: [], offset: 0, isForMismatches: true };
  return new Results(sourceOf(target, query, (members) => members.flatMap(ofMember)));
}

function toMismatches({ id, fields }: Misfits): Mismatch[] {
  return fields.map(({ field, values, message }) => ({
    id,
    field,
    values: values.map((stored) => ('term' in stored ? decodeTerm(stored.term) : stored.value)),
    message,
  }));
}
