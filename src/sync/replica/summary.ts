/** The numbers that say how an attached graph stands with its server. */
import { countRanges } from '../../dataset/index-reads.js';
import { hasSettings, leadingRanges, lookUp, type Tables } from '../../storage/index.js';
import type { EncodedTerm } from '../../terms/encoded-term.js';
import { type Attached, type Attachment, listAttachments, readOutbox } from './attachment.js';
import { standingConflicts } from './conflicts.js';
import { countEdits } from './edits.js';
import { standingRejections } from './rejections.js';
import { triplesOfEdits } from './triples.js';

export interface Summary extends Attached {
  readonly quads: number;
  readonly pending: number;
  /** How many of the pending edits the server has rejected. */
  readonly rejected: number;
  readonly conflicts: number;
  readonly hasOutbox: boolean;
  /** How many quads the server should have at least: the base, less what an unconfirmed push removes. */
  readonly expected: number;
  /** Whether the app has removed the document, and has not written to its graph since. */
  readonly isRemoved: boolean;
  /** The side that deleted the whole document, if the other has edited it. */
  readonly deletedBy?: 'local' | 'remote';
  /** Whether a push would have anything to do, rejected edits apart. */
  readonly hasWork: boolean;
}

export async function summarize(tables: Tables, attached: Attached): Promise<Summary> {
  return (await summarizeSorted(tables, [attached]))[0];
}

/** The least recently used comes first. */
export async function summarizeAll(
  tables: Tables,
  attachments?: ReadonlyMap<EncodedTerm, Attachment>,
): Promise<Summary[]> {
  const all = [...(attachments ?? (await listAttachments(tables)))];
  const ids = await lookUp(
    tables,
    all.map(([graph]) => graph),
  );
  const attached = all.map(([graph, attachment], at) => ({ ...attachment, graph, graphId: ids[at] }));
  const summaries = await summarizeSorted(
    tables,
    attached.sort((a, b) => a.graphId - b.graphId),
  );
  return summaries.sort((a, b) => a.lastUse - b.lastUse);
}

async function summarizeSorted(tables: Tables, all: readonly Attached[]): Promise<Summary[]> {
  if (all.length === 0) return [];
  const ids = all.map(({ graphId }) => graphId);
  const [sizes, edits] = [
    await countRanges(tables, 'GSPO', leadingRanges(ids)),
    await countEdits(tables, ids),
  ];
  const [hasOutboxes, hasConflicts] = [
    await hasSettings(tables, 'outbox'),
    await hasSettings(tables, 'conflicts'),
  ];
  const summaries: Summary[] = [];
  for (const [at, attached] of all.entries()) {
    const [quads, added, removed] = [sizes[at], edits.added[at], edits.removed[at]];
    const pending = added + removed;
    const outbox = hasOutboxes ? await readOutbox(tables, attached.graph) : undefined;
    const rejected =
      pending > 0 ? (await standingRejections(tables, attached)).flatMap(triplesOfEdits).length : 0;
    const isRemoved = attached.removal === 'pending' && quads === 0;
    const isEditedHere =
      attached.resource === 'deleted' && !isRemoved && (pending > 0 || outbox !== undefined);
    summaries.push({
      ...attached,
      quads,
      pending,
      rejected,
      conflicts: hasConflicts ? (await standingConflicts(tables, attached)).length : 0,
      hasOutbox: outbox !== undefined,
      expected: quads - added + removed - (outbox?.removed.length ?? 0),
      isRemoved,
      deletedBy: isEditedHere ? 'remote' : attached.removal === 'undone' ? 'local' : undefined,
      hasWork: pending > rejected || outbox !== undefined || isRemoved,
    });
  }
  return summaries;
}
