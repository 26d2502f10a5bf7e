/** A pull. The server's graph is read whole first, so that a slow or failing server never holds the write lock. */
import type { Call } from '../../engine/call.js';
import { fetcherOf } from '../../engine/fetcher.js';
import { SixfoldError } from '../../errors/error.js';
import type { ReadOptions } from '../../formats/input/read.js';
import type { Questions } from '../../rpc/protocol.js';
import type { Draft } from '../../storage/index.js';
import { type Batch, QuadBatcher } from '../../terms/batch.js';
import { DEFAULT_GRAPH, type EncodedTerm } from '../../terms/encoded-term.js';
import { type Decide, merge, type Merged } from '../merge/merge.js';
import { advance, type Attachment, type Handle, openAttachment, type Validators } from './attachment.js';
import type { EncodedConflict } from './conflicts.js';

export type PullSource =
  | { readonly kind: 'document'; readonly options: ReadOptions }
  | { readonly kind: 'endpoint'; readonly url: string; readonly graph: EncodedTerm; readonly query?: string }
  /** There is no resource, and never was. */
  | { readonly kind: 'absent' };

export interface PullRequest extends Handle {
  readonly source: PullSource;
  readonly validators: Validators;
  /** `ask` leaves it to the app's function. */
  readonly policy: 'both' | 'local' | 'remote' | 'ask';
  /** Whether a graph without triples means that it was deleted. */
  readonly needsTriples: boolean;
}

export interface PullQuestions extends Questions {
  /** For each conflict, the values that it is to have; undefined keeps both sides' changes. */
  decide(conflicts: readonly EncodedConflict[]): Promise<(EncodedTerm[] | undefined)[]>;
}

/** Ends a merge that has met conflicts on which the app has not spoken yet. */
class Undecided extends Error {
  constructor(readonly conflicts: readonly EncodedConflict[]) {
    super();
  }
}

/** Resolves to undefined, and changes nothing, if the graph needs triples and has none. */
export async function pull(call: Call<PullQuestions>, request: PullRequest): Promise<Merged | undefined> {
  const { source, validators, policy } = request;
  const server = await readSource(call, source);
  if (request.needsTriples && server.cells.length === 0) return undefined;
  const answers = new Map<string, readonly EncodedTerm[] | undefined>();

  const deciderFor =
    ({ resource }: Attachment): Decide =>
    (conflicts) => {
      // Before the first pull there is no common base, and a rule would discard data that the app has never seen clash.
      if (policy !== 'ask')
        return conflicts.map((conflict) =>
          policy === 'both' || resource === 'unknown' ? undefined : conflict[policy],
        );
      const open = conflicts.filter((conflict) => !answers.has(JSON.stringify(conflict)));
      if (open.length > 0) throw new Undecided(open);
      return conflicts.map((conflict) => answers.get(JSON.stringify(conflict)));
    };

  for (;;) {
    try {
      const work = async (draft: Draft): Promise<Merged> => {
        const attached = await openAttachment(draft.tables, request);
        const merged = await merge(draft, attached, server, deciderFor(attached));
        const resource = source.kind === 'absent' ? 'absent' : 'present';
        const isNews =
          resource !== attached.resource ||
          JSON.stringify(validators) !== JSON.stringify(attached.validators);
        if (isNews || draft.changesData) await advance(draft, attached, { resource, validators });
        return merged;
      };
      return await call.scope.write(call, true, work, { kind: 'pull' });
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      // Outside the write lock, so the app may take its time, and use the store.
      const decisions = await call.ask('decide', error.conflicts);
      error.conflicts.forEach((conflict, at) => answers.set(JSON.stringify(conflict), decisions[at]));
    }
  }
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
  const slices = formats.readDocument(call, inputOf(call), batcher, options, { fetcher });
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
