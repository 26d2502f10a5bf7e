/** A pull. The server's graph is read whole first, so that a slow or failing server never holds the write lock. */
import type { Call } from '../../engine/call.js';
import { fetcherOf } from '../../engine/fetcher.js';
import { SixfoldError } from '../../errors/error.js';
import type { ReadOptions } from '../../formats/input/read.js';
import type { Questions } from '../../rpc/protocol.js';
import type { Draft } from '../../storage/index.js';
import { type Batch, QuadBatcher } from '../../terms/batch.js';
import { DEFAULT_GRAPH, type EncodedTerm } from '../../terms/encoded-term.js';
import { randomLabel } from '../../terms/random-label.js';
import type { Knowledge } from '../merge/base.js';
import { merge, type Merged, type MergeOptions } from '../merge/merge.js';
import { advance, type Attached, type Handle, openAttachment, type Outbox } from './attachment.js';
import { isStrong, type Validators } from '../validators.js';
import type { EncodedConflict } from './conflicts.js';
import { type Choice, keyOfConflict } from '../shown-conflict.js';
import { isFragileNumber } from './fragile-values.js';
import { mergeIntoRemoved } from './removal.js';
import { blankNodeMaker, type EncodedTriple } from './triples.js';

export type PullSource =
  | { readonly kind: 'document'; readonly options: ReadOptions }
  | { readonly kind: 'endpoint'; readonly url: string; readonly graph: EncodedTerm; readonly query?: string }
  /** There is no resource, and the next push may create it. */
  | { readonly kind: 'absent' };

export interface PullRequest extends Handle {
  readonly source: PullSource;
  readonly validators: Validators;
  /** `ask` leaves it to the app's function. */
  readonly policy: 'both' | 'local' | 'remote' | 'ask';
  /** Whether a graph without triples means that it was deleted. */
  readonly needsTriples: boolean;
  /** Whether it follows a push at once, to check it. */
  readonly isCheck: boolean;
}

interface PullQuestions extends Questions {
  decide(conflicts: readonly EncodedConflict[]): Promise<Choice[]>;
}

/** Ends a merge that has met conflicts on which the app has not spoken yet. */
class Undecided extends Error {
  constructor(readonly conflicts: readonly EncodedConflict[]) {
    super();
  }
}

function knowledgeOf(
  outbox: Outbox,
  { isCheck, validators: { etag } }: PullRequest,
  isEmpty: boolean,
): Knowledge {
  if (!outbox.wasAccepted) {
    const outcome = outbox.wasAnswered ? 'answered' : outbox.wasRefused ? 'refused' : 'unknown';
    return { outcome, otherValue: 'edited' };
  }
  // The write's ETag tells whether anyone has written since. Without one, only a check at once can be fairly sure.
  const isLatest = outbox.etag === undefined ? isCheck : outbox.etag === etag;
  // A resource that is missing altogether must not pass for someone's removal of all that was sent.
  if (!isLatest && !isEmpty) return { outcome: 'arrived', otherValue: isStrong(etag) ? 'edited' : 'either' };
  return {
    outcome: 'answered',
    otherValue: outbox.etag === undefined && isStrong(etag) ? 'edited' : 'altered',
  };
}

/** Resolves to undefined, and changes nothing, if the graph needs triples and has none. */
export async function pull(call: Call<PullQuestions>, request: PullRequest): Promise<Merged | undefined> {
  const { source, policy } = request;
  const server = await readSource(call, source);
  if (request.needsTriples && server.cells.length === 0) return undefined;
  const { etag, acceptPatch } = request.validators;
  const isFragile = acceptPatch !== undefined && !isStrong(etag) && server.terms.some(isFragileNumber);
  const validators = isFragile ? { ...request.validators, isFragile } : request.validators;
  const answers = new Map<string, Choice>();
  const seed = randomLabel();

  const optionsFor = ({ resource }: Attached): MergeOptions => ({
    newLabel: blankNodeMaker(seed),
    knowledgeOf: (outbox) => knowledgeOf(outbox, request, server.cells.length === 0),
    decide(conflicts) {
      // Before the first pull there is no common base, and a rule would discard data that the app has never seen clash.
      if (policy !== 'ask')
        return conflicts.map(({ isDoubt }) => (isDoubt || resource === 'unknown' ? 'both' : policy));
      const open = conflicts.filter((conflict) => !answers.has(keyOfConflict(conflict)));
      if (open.length > 0) throw new Undecided(open);
      return conflicts.map((conflict) => answers.get(keyOfConflict(conflict))!);
    },
  });

  async function work(draft: Draft): Promise<Merged> {
    const attached = await openAttachment(draft.tables, request);
    const { removal, ...merged } =
      attached.removal === 'pending'
        ? await mergeIntoRemoved(draft, attached, server, optionsFor(attached))
        : { ...(await merge(draft, attached, server, optionsFor(attached))), removal: attached.removal };
    const resource = source.kind === 'absent' ? 'absent' : 'present';
    const isNews =
      resource !== attached.resource ||
      removal !== attached.removal ||
      JSON.stringify(validators) !== JSON.stringify(attached.validators);
    if (isNews || draft.changesData) await advance(draft, attached, { resource, validators, removal });
    return merged;
  }

  for (;;) {
    try {
      return await call.scope.write(call, true, work, { kind: 'pull' });
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      // Outside the write lock, so the app may take its time, and use the store.
      const choices = await call.ask('decide', error.conflicts);
      error.conflicts.forEach((conflict, at) => answers.set(keyOfConflict(conflict), choices[at]));
    }
  }
}

/** The triples of a document that sync itself reads, such as a container's listing. Nothing is stored. */
export async function describe(call: Call, { options }: { options: ReadOptions }): Promise<EncodedTriple[]> {
  const { terms, cells } = await readDocument(call, options);
  return Array.from({ length: cells.length / 4 }, (_, row) => [
    terms[cells[4 * row]],
    terms[cells[4 * row + 1]],
    terms[cells[4 * row + 2]],
  ]);
}

export const loadFormats = (call: Call): Promise<typeof import('../../formats/feature.js')> =>
  call.feature('formats');

export const loadEndpoint = (call: Call): Promise<typeof import('../endpoint/feature.js')> =>
  call.feature('endpoint');

async function readSource(call: Call, source: PullSource): Promise<Batch> {
  if (source.kind === 'absent') return new QuadBatcher().take();
  if (source.kind === 'document') return readDocument(call, source.options);
  return (await loadEndpoint(call)).readEndpoint(call, source);
}

async function readDocument(call: Call, options: ReadOptions): Promise<Batch> {
  const formats = await loadFormats(call);
  const batcher = new QuadBatcher();
  const fetcher = call.session.settings.hasFetch ? fetcherOf(call) : undefined;
  const slices = formats.readDocument(call, inputOf(call), batcher, options, {
    fetcher,
    isWrittenBack: true,
  });
  while (!(await slices.next()).done) await call.task.pace();
  const batch = batcher.take();
  if (batch.cells.some((cell, at) => at % 4 === 3 && batch.terms[cell] !== DEFAULT_GRAPH)) {
    throw new SixfoldError(
      'INVALID_ARGUMENT',
      'The document has named graphs, which one attached graph cannot hold. Use load().',
    );
  }
  return batch;
}

async function* inputOf(call: Call): AsyncGenerator<string | Uint8Array> {
  for (;;) {
    const { content, isLast } = await call.ask('input', undefined);
    yield* content;
    if (isLast) return;
  }
}
