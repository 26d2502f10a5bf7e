/** One side has deleted a whole document, and the other has edited it. */
import type * as RDF from '@rdfjs/types';
import type { Caller } from '../../../client/caller.js';
import { encodeIri } from '../../../terms/encoded-term.js';
import { decodeTerm } from '../../../terms/objects/decode.js';
import { RDF_TYPE } from '../../../terms/rdf-terms.js';
import type { Choice, ShownConflict } from '../../shown-conflict.js';
import type { Summary } from '../../replica/summary.js';
import { type ContainerConflict, decodeConflict } from '../conflict.js';
import { sync } from '../operations.js';

const IS_DOCUMENT = [encodeIri('http://www.w3.org/ns/ldp#RDFSource')];

/** It is shown as one about the document's class. Precondition: the member has such a conflict. */
export function documentConflictOf({ graph, deletedBy }: Summary): ShownConflict {
  const sides = { base: IS_DOCUMENT, local: IS_DOCUMENT, remote: IS_DOCUMENT, [deletedBy!]: [] };
  return { subject: graph, predicate: RDF_TYPE, ...sides, deleted: deletedBy };
}

export function decodeInGraph(conflict: ShownConflict, { graph }: Pick<Summary, 'graph'>): ContainerConflict {
  return { ...decodeConflict(conflict), graph: decodeTerm(graph) as RDF.NamedNode };
}

export async function resolveDocument(
  caller: Caller,
  { graph, id, deletedBy }: Summary,
  choice: Choice,
): Promise<void> {
  const keeping = deletedBy === 'remote' ? 'recreateRemote' : 'acceptUndoneRemoval';
  await caller.call(sync.write(choice === deletedBy ? 'beginRemoval' : keeping), { graph, id });
}
