import type * as RDF from '@rdfjs/types';
import type { CommitReport } from '../engine/live/feed.js';
import { decodeQuads } from '../terms/decode.js';
import type { Scope } from './scope.js';
import { checkCallback, endings, type OnError, reporter } from './subscription.js';

/** One commit. After `reset`, anything may have changed: the commit was too large to list, or some were missed. */
export type Change =
  | { revision: number; added: RDF.Quad[]; removed: RDF.Quad[]; reset?: undefined }
  | { revision: number; reset: true; added?: undefined; removed?: undefined };

function toChange({ revision, quads }: CommitReport): Change {
  return quads
    ? { revision, added: decodeQuads(quads.added), removed: decodeQuads(quads.removed) }
    : { revision, reset: true };
}

export function listenForChanges(
  scope: Scope,
  listener: (change: Change) => void,
  onError?: OnError,
): () => void {
  checkCallback('onChange', listener);
  const tell = reporter(onError);
  let isStopped = false;
  const report: OnError = (error) => void (isStopped || tell(error));

  function commits(reports: readonly CommitReport[]): void {
    for (const commit of reports) {
      try {
        if (!isStopped) listener(toChange(commit));
      } catch (error) {
        tell(error);
      }
    }
  }

  const { answers, onFailure } = endings(scope, report);
  const cursor = scope.cursor('listen', {}, { answers: { ...answers, commits }, onFailure });
  cursor.next().catch(onFailure);
  return () => {
    isStopped = true;
    void cursor.cancel();
  };
}
