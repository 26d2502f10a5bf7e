import type * as RDF from '@rdfjs/types';
import type { CommitReport, Origin } from '../rpc/protocol.js';
import { decodeQuads } from '../terms/objects/decode.js';
import type { Caller } from './caller.js';
import { core } from './operations.js';
import { checkCallback, type OnError, Reporting } from './reporting.js';

/**
 * One commit. Usually it also has `added` and `removed`, the arrays of quads that came and went. If it has `reset:
 * true` instead, anything may have changed: the commit was too large to list, or some were missed.
 */
export type Change = {
  /** The store's revision after the commit. */
  revision: number;
  /** `'local'` for a write through this store, `'sync'` for its pull, and `'other'` for another connection. */
  origin: Origin;
} & (
  | { added: RDF.Quad[]; removed: RDF.Quad[]; reset?: undefined }
  | { reset: true; added?: undefined; removed?: undefined }
);

function toChange({ revision, origin, quads }: CommitReport): Change {
  return quads
    ? { revision, origin, added: decodeQuads(quads.added), removed: decodeQuads(quads.removed) }
    : { revision, origin, reset: true };
}

export function listenForChanges(
  caller: Caller,
  listener: (change: Change) => void,
  onError?: OnError,
): () => void {
  checkCallback('onChange', listener);
  const reporting = new Reporting(caller.channel, onError);
  const commits = (reports: readonly CommitReport[]): void => {
    for (const report of reports) reporting.deliver(listener, toChange(report));
  };
  const cursor = caller.cursor(core.read('listen'), {}, reporting.callOptions({ commits }));
  reporting.onEnd(cursor.cancel);
  cursor.next().catch(reporting.fail);
  return reporting.stop;
}
