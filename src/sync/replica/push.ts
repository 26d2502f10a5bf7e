/** The store's side of a push: before the request leaves, and after its answer. */
import { quadsOfGraph } from '../../dataset/index-reads.js';
import type { QuadWriter } from '../../formats/output/writer.js';
import {
  applyDelta,
  DEFAULT_GRAPH_ID,
  type Draft,
  intern,
  isEmptyDelta,
  readBatch,
  type Tuples,
} from '../../storage/index.js';
import { DEFAULT_GRAPH, isTripleTerm } from '../../terms/encoded-term.js';
import { advance, type Attached, readOutbox, type Validators, writeOutbox } from './attachment.js';
import { editsAfter, editsOf, forgetBase, invert, setEdits } from './edits.js';
import { hasBlankNode, lookUpTriples, readBlankTriples, readTriples, type TripleEdits } from './triples.js';
import { dataUpdate, endpointUpdates, n3Patch } from './update-text.js';

/** The forms that edits can be sent in. `additions` and `whole` are documents; the last two can say any edits. */
export type PushStrategy = 'n3-patch' | 'sparql-patch' | 'additions' | 'whole' | 'endpoint';

export interface Push {
  readonly version: string;
  readonly strategy: PushStrategy;
  /** One for each request. */
  readonly bodies: readonly string[];
  /** Whether success proves that the server has the edits. */
  readonly isCertain: boolean;
  readonly added: number;
  readonly removed: number;
}

/**
 * `accepted`: the server has the edits. `answered`: the next pull will show. `refused`: it has none of them.
 * `created`: it had lost the resource, and now has the edits alone.
 */
export type PushOutcome =
  | { readonly kind: 'accepted'; readonly validators: Validators }
  | { readonly kind: 'answered' | 'refused' | 'created' };

const ROWS_AT_A_TIME = 4096;

function canSay(strategy: PushStrategy, { added, removed }: TripleEdits): boolean {
  if (strategy === 'whole' || strategy === 'endpoint') return true;
  const all = [...added, ...removed];
  if (all.some(hasBlankNode)) return false;
  return strategy === 'additions' ? removed.length === 0 : all.every(([, , object]) => !isTripleTerm(object));
}

/** Puts the pending edits in the outbox, and writes them in the first of the strategies that can say them. */
export async function beginPush(
  draft: Draft,
  attached: Attached,
  strategies: readonly PushStrategy[],
  createWriter: () => Promise<QuadWriter>,
): Promise<Push | undefined> {
  const { tables } = draft;
  const { graph, graphId, target } = attached;
  const rows = await editsOf(tables, graphId);
  if (isEmptyDelta(rows)) return undefined;
  const edits = {
    added: await readTriples(tables, rows.added),
    removed: await readTriples(tables, rows.removed),
  };
  const strategy = strategies.find((candidate) => canSay(candidate, edits))!;
  const local = (): Promise<Tuples> => quadsOfGraph(tables, graphId);

  async function write(): Promise<Pick<Push, 'bodies' | 'isCertain'>> {
    if (strategy === 'endpoint') {
      const needsBase = edits.added.some(hasBlankNode) || edits.removed.some(hasBlankNode);
      const base = needsBase ? await readBlankTriples(tables, applyDelta(await local(), invert(rows))) : [];
      return endpointUpdates(edits, base, target.remoteGraph ?? DEFAULT_GRAPH);
    }
    if (strategy === 'n3-patch') return { bodies: [n3Patch(edits)], isCertain: true };
    if (strategy === 'sparql-patch') return { bodies: [dataUpdate(edits, DEFAULT_GRAPH)], isCertain: true };
    return {
      bodies: [
        await documentOf(draft, strategy === 'whole' ? await local() : rows.added, await createWriter()),
      ],
      isCertain: true,
    };
  }

  const requests = await write();
  await writeOutbox(draft, graph, edits);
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
  const { graph, graphId } = attached;
  const outbox = (await readOutbox(draft.tables, graph))!;
  const isSettled = outcome.kind === 'accepted' || outcome.kind === 'refused';
  await writeOutbox(draft, graph, isSettled ? undefined : { ...outbox, wasAnswered: true });
  if (outcome.kind === 'created') {
    // With the old base, the next pull would take the rest of the graph for someone's deletions.
    await forgetBase(draft, graphId);
    return advance(draft, attached, { validators: {} });
  }
  if (outcome.kind !== 'accepted') return advance(draft, attached, {});

  // A triple that was removed again during the push may have taken its terms along.
  await intern(draft, [...new Set(outbox.added.flat())]);
  const [added, removed] = await Promise.all(
    [outbox.added, outbox.removed].map((triples) => lookUpTriples(draft.tables, triples, graphId)),
  );
  await setEdits(draft, graphId, editsAfter(await editsOf(draft.tables, graphId), { added, removed }));
  return advance(draft, attached, { resource: 'present', validators: outcome.validators });
}
