/** The store's side of a push: before the request leaves, and after its answer. */
import { quadsOfGraph } from '../../dataset/quads-of-graph.js';
import type { QuadWriter } from '../../formats/output/writer.js';
import { applyDelta, DEFAULT_GRAPH_ID, type Draft, readBatch, type Tuples } from '../../storage/index.js';
import { DEFAULT_GRAPH, isTripleTerm } from '../../terms/encoded-term.js';
import { internEdits } from '../merge/working-set.js';
import { endpointUpdates } from '../updates/endpoint-updates.js';
import { n3Patch, sparqlPatch } from '../updates/patches.js';
import { advance, type Attached, readOutbox, writeOutbox } from './attachment.js';
import { isStrong, type Validators } from '../validators.js';
import { standingConflicts, writeConflicts } from './conflicts.js';
import { editsAfter, editsOf, invert, readEdits, setEdits } from './edits.js';
import { isFragileNumber } from './fragile-values.js';
import { standingRejections, unitsToSend, writeRejections } from './rejections.js';
import { hasBlankNode, readBlankTriples, type TripleEdits, triplesOfEdits } from './triples.js';

/** The forms that edits can be sent in. `additions` and `whole` are documents; the last two can say any edits. */
export type PushStrategy = 'n3-patch' | 'sparql-patch' | 'additions' | 'whole' | 'endpoint';

export interface PushRequest {
  /** The best first. */
  readonly strategies: readonly PushStrategy[];
  /** The units of edits to send. By default all that the server has not rejected. */
  readonly only?: readonly TripleEdits[];
}

export interface Push {
  readonly version: string;
  readonly strategy: PushStrategy;
  /** One for each request. */
  readonly bodies: readonly string[];
  /** Whether the requests cannot succeed without an effect. */
  readonly isCertain: boolean;
  readonly added: number;
  readonly removed: number;
}

/**
 * `stored`: the server has the graph as it was sent. `refused`: it has none of the edits. After `accepted`, `answered`
 * and `clashed` the next pull will show; see `Outbox`.
 */
export type PushOutcome =
  | { readonly kind: 'stored'; readonly validators: Validators }
  | { readonly kind: 'accepted'; readonly etag?: string }
  | { readonly kind: 'answered' | 'clashed' | 'refused' };

const ROWS_AT_A_TIME = 4096;

function canSay(strategy: PushStrategy, edits: TripleEdits, { etag, isFragile }: Validators): boolean {
  if (strategy === 'whole' || strategy === 'endpoint') return true;
  const all = triplesOfEdits(edits);
  if (all.some(hasBlankNode)) return false;
  if (strategy === 'additions') return edits.removed.length === 0;
  const objects = all.map(([, , object]) => object);
  return !objects.some(isTripleTerm) && (isStrong(etag) || !(isFragile || objects.some(isFragileNumber)));
}

/** Puts pending edits in the outbox, and writes them in the first of the strategies that can say them. */
export async function beginPush(
  draft: Draft,
  attached: Attached,
  { strategies, only }: PushRequest,
  createWriter: () => Promise<QuadWriter>,
): Promise<Push | 'nothing' | 'no strategy'> {
  const { graph, graphId, target, validators } = attached;
  const pending = await editsOf(draft.tables, graphId);
  const rejections = await standingRejections(draft.tables, attached);
  const units = only || rejections.length > 0 ? await unitsToSend(draft.tables, attached, only) : undefined;
  const edits = units
    ? { added: units.flatMap(({ added }) => added), removed: units.flatMap(({ removed }) => removed) }
    : await readEdits(draft.tables, pending);
  if (edits.added.length + edits.removed.length === 0) return 'nothing';
  const strategy = strategies.find((candidate) => canSay(candidate, edits, validators));
  if (!strategy) return 'no strategy';
  const rows = units ? await internEdits(draft, edits, graphId) : pending;
  const base = async (): Promise<Tuples> =>
    applyDelta(await quadsOfGraph(draft.tables, graphId), invert(pending));

  async function write(): Promise<Pick<Push, 'bodies' | 'isCertain'>> {
    if (strategy === 'endpoint') {
      const blank = triplesOfEdits(edits).some(hasBlankNode)
        ? await readBlankTriples(draft.tables, await base())
        : [];
      return endpointUpdates(edits, blank, target.remoteGraph ?? DEFAULT_GRAPH);
    }
    if (strategy === 'n3-patch') return { bodies: [n3Patch(edits)], isCertain: true };
    if (strategy === 'sparql-patch') return { bodies: [sparqlPatch(edits)], isCertain: true };
    const triples = strategy === 'whole' ? applyDelta(await base(), rows) : rows.added;
    return { bodies: [await documentOf(draft, triples, await createWriter())], isCertain: true };
  }

  const requests = await write();
  await writeOutbox(draft, graph, { ...edits, isPartial: strategy !== 'whole' });
  // What an edit has settled must not come back with a later edit.
  await writeConflicts(draft, graph, await standingConflicts(draft.tables, attached));
  await writeRejections(draft, graph, rejections);
  return {
    ...requests,
    strategy,
    added: rows.added.length,
    removed: rows.removed.length,
    version: await advance(draft, attached, {}),
  };
}

async function documentOf({ tables, task }: Draft, { cells }: Tuples, writer: QuadWriter): Promise<string> {
  let text = '';
  for (let from = 0; from < cells.length; from += 4 * ROWS_AT_A_TIME) {
    const triples = cells
      .slice(from, from + 4 * ROWS_AT_A_TIME)
      .map((id, at) => (at % 4 === 3 ? DEFAULT_GRAPH_ID : id));
    for (const part of writer.write(await readBatch(tables, triples))) text += part;
    await task.pace();
  }
  return text + [...writer.finish()].join('');
}

export async function endPush(draft: Draft, attached: Attached, outcome: PushOutcome): Promise<string> {
  const { graph, graphId, validators } = attached;
  const outbox = (await readOutbox(draft.tables, graph))!;
  switch (outcome.kind) {
    case 'stored': {
      const sent = await internEdits(draft, outbox, graphId);
      await setEdits(draft, graphId, editsAfter(await editsOf(draft.tables, graphId), sent));
      await writeOutbox(draft, graph, undefined);
      return advance(draft, attached, { resource: 'present', validators: outcome.validators });
    }
    case 'accepted':
      await writeOutbox(draft, graph, {
        ...outbox,
        wasAnswered: true,
        wasAccepted: true,
        etag: outcome.etag,
      });
      // The check must not be answered with a 304.
      return advance(draft, attached, { validators: { ...validators, etag: undefined } });
    case 'answered':
      await writeOutbox(draft, graph, { ...outbox, wasAnswered: true });
      break;
    case 'clashed':
      await writeOutbox(draft, graph, { ...outbox, wasRefused: true });
      break;
    case 'refused':
      await writeOutbox(draft, graph, undefined);
  }
  return advance(draft, attached, {});
}
