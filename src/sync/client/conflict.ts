import type * as RDF from '@rdfjs/types';
import { describe } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import type { Choice, ShownConflict } from '../shown-conflict.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { decodeTerm } from '../../terms/objects/decode.js';
import { encodeTerm } from '../../terms/objects/encode.js';
import type { NativeValue } from '../../terms/objects/native.js';

/** Both sides changed the values of one subject and predicate differently, or one deleted what the other edited. */
export interface Conflict {
  /** What the two sides changed. */
  readonly subject: RDF.Quad_Subject;
  /** Which of its fields they changed. */
  readonly predicate: RDF.Quad_Predicate;
  /** The values before either change. For a list they are its items, in order. */
  readonly base: RDF.Quad_Object[];
  /** The values on this device. For a list they are its items as they would be if this side won. */
  readonly local: RDF.Quad_Object[];
  /** The same for the server. */
  readonly remote: RDF.Quad_Object[];
  /** The side that deleted `subject`, which the other edited. Resolving to this side removes the whole resource. */
  readonly deleted?: 'local' | 'remote';
}

/** A conflict in one of a container's documents. Where a side deleted the whole document, `subject` is `graph`. */
export interface ContainerConflict extends Conflict {
  /** The document's graph. */
  readonly graph: RDF.NamedNode;
}

/** One side's values, the changes of both, or the values themselves. */
export type Resolution = 'local' | 'remote' | 'both' | readonly (RDF.Quad_Object | NativeValue)[];

export type OnConflict<Kind extends Conflict = Conflict> =
  'local' | 'remote' | 'both' | ((conflict: Kind) => Resolution | Promise<Resolution>);

export function decodeConflict({
  subject,
  predicate,
  base,
  local,
  remote,
  deleted,
}: ShownConflict): Conflict {
  const decode = (terms: readonly EncodedTerm[]): RDF.NamedNode[] => terms.map(decodeTerm) as RDF.NamedNode[];
  const [s, p] = decode([subject, predicate]);
  return {
    subject: s,
    predicate: p,
    base: decode(base),
    local: decode(local),
    remote: decode(remote),
    ...(deleted && { deleted }),
  };
}

export function encodeConflict(conflict: Conflict): ShownConflict {
  const [subject, predicate] = [
    encodeTerm(conflict?.subject, 'subject'),
    encodeTerm(conflict.predicate, 'predicate'),
  ];
  const [base, local, remote] = [conflict.base, conflict.local, conflict.remote].map((values: unknown) => {
    if (Array.isArray(values)) return values.map((value) => encodeTerm(value, 'object'));
    throw new SixfoldError('INVALID_ARGUMENT', 'resolve takes a conflict as conflicts() gives it.');
  });
  return { subject, predicate, base, local, remote };
}

export function choiceOf(resolution: Resolution): Choice {
  if (resolution === 'local' || resolution === 'remote' || resolution === 'both') return resolution;
  if (Array.isArray(resolution)) return resolution.map((value) => encodeTerm(value, 'object'));
  throw new SixfoldError(
    'INVALID_ARGUMENT',
    `A conflict is resolved by "local", "remote", "both" or an array of values, not ${describe(resolution)}.`,
  );
}
