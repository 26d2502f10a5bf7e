import type * as RDF from '@rdfjs/types';
import { describe } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import type { EncodedConflict } from '../replica/conflicts.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { decodeTerm } from '../../terms/objects/decode.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import type { NativeValue } from '../../terms/objects/native.js';

/** Both sides changed the values of one subject and predicate, and not to the same ones. */
export interface Conflict {
  readonly subject: RDF.Quad_Subject;
  readonly predicate: RDF.Quad_Predicate;
  /** The values before either change. */
  readonly base: RDF.Quad_Object[];
  readonly local: RDF.Quad_Object[];
  readonly remote: RDF.Quad_Object[];
}

/** One side's values, the changes of both, or the values themselves. */
export type Resolution = 'local' | 'remote' | 'both' | readonly (RDF.Quad_Object | NativeValue)[];

export type OnConflict =
  'local' | 'remote' | 'both' | ((conflict: Conflict) => Resolution | Promise<Resolution>);

export function decodeConflict({ subject, predicate, base, local, remote }: EncodedConflict): Conflict {
  const decode = (terms: readonly EncodedTerm[]): RDF.NamedNode[] => terms.map(decodeTerm) as RDF.NamedNode[];
  const [s, p] = decode([subject, predicate]);
  return { subject: s, predicate: p, base: decode(base), local: decode(local), remote: decode(remote) };
}

/** The values that a resolution stands for; undefined for both sides' changes. */
export function valuesOf(conflict: Conflict, resolution: Resolution): EncodedTerm[] | undefined {
  if (resolution === 'both') return undefined;
  const values: unknown =
    resolution === 'local' || resolution === 'remote' ? conflict[resolution] : resolution;
  if (Array.isArray(values)) return values.map((value) => encodeTerm(value, 'object'));
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    `A conflict is resolved by "local", "remote", "both" or an array of values, not ${describe(resolution)}.`,
  );
}
