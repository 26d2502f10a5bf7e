/** One pull, and one push, between an attached graph and its server. */
import type { Caller } from '../../client/caller.js';
import { publicUrl } from '../../errors/describe.js';
import { hasCode, SixfoldError } from '../../errors/error.js';
import { downloads } from '../../formats/client/downloads.js';
import { piecesOf } from '../../formats/client/pieces.js';
import { openInput } from '../../formats/input/input.js';
import { toReadOptions, withSource } from '../../formats/input/load-options.js';
import type { ReadOptions } from '../../formats/input/read.js';
import type { CallOptions } from '../../rpc/channel.js';
import type { Fetch } from '../../rpc/fetch.js';
import { DEFAULT_GRAPH, type EncodedTerm } from '../../terms/encoded-term.js';
import type { Merged } from '../merge/merge.js';
import type { Handle, Validators } from '../replica/attachment.js';
import type { EncodedConflict } from '../replica/conflicts.js';
import type { Summary } from '../replica/lifecycle.js';
import type { PullRequest, PullSource } from '../replica/pull.js';
import type { Push, PushOutcome } from '../replica/push.js';
import { decodeConflict, type OnConflict, valuesOf } from './conflict.js';
import { discard, type Http, refusal } from './http.js';
import { sync } from './operations.js';
import type { RemoteOptions } from './options.js';
import type { Protocol, Sent } from './protocols/protocol.js';

const NOTHING: Merged = { added: 0, removed: 0, conflicts: 0, confirmsPush: false };

const handleOf = ({ graph, id, version }: Summary): Handle => ({ graph, id, version });

/** Whether a server without any triple has lost some that the graph has, and not by this store's doing. */
const missesTriples = ({ expected, quads }: Summary): boolean => expected > 0 && quads > 0;

export class Exchange {
  private readonly onConflict: OnConflict;
  private readonly readOptions: ReadOptions;

  constructor(
    private readonly caller: Caller,
    private readonly http: Http,
    private readonly protocol: Protocol,
    { onConflict = 'both', contexts }: RemoteOptions,
  ) {
    this.onConflict = onConflict;
    this.readOptions = toReadOptions({ contexts });
  }

  async pull(summary: Summary): Promise<Merged> {
    const reading = await this.protocol.read(summary);
    switch (reading.kind) {
      case 'unchanged':
        // The server has the base still, so nothing of an unconfirmed push.
        if (summary.hasOutbox) await this.endPush(handleOf(summary), { kind: 'refused' });
        return NOTHING;
      case 'missing':
        return this.pullMissing(summary, reading.error);
      case 'document': {
        const input = openInput(reading.response);
        // The store's own fetch gets any JSON-LD contexts: the credentials for this server are not for theirs.
        const { answers, onEnd } = downloads(this.caller.channel.settings.fetch);
        const options = withSource(this.readOptions, input);
        const calling = { onEnd, answers: { ...answers, input: piecesOf(input) } };
        return this.merge(summary, { kind: 'document', options }, reading.validators, calling).finally(
          input.cancel,
        );
      }
      case 'endpoint': {
        const { validators = {}, ...source } = reading;
        // An error keeps its status and its Retry-After only on this side of the worker.
        let failure: unknown;
        const fetch: Fetch = async (url, init) => {
          try {
            const response = await this.http.request(url, init);
            if (response.status === 200) return response;
            throw refusal('POST', url, discard(response));
          } catch (error) {
            throw (failure = error);
          }
        };
        return this.merge(summary, source, validators, downloads(fetch)).catch((error: unknown) =>
          Promise.reject(failure ?? error),
        );
      }
    }
  }

  /** Resolves to what was sent, if anything, and to why the server must be read again before it counts. */
  async push(summary: Summary): Promise<{ push?: Push; retry?: Error }> {
    const push = await this.caller.call(sync.write('beginPush'), {
      ...handleOf(summary),
      ...this.protocol.strategiesFor(summary),
    });
    if (!push) return {};
    const handle = { ...handleOf(summary), version: push.version };
    const sent = await this.send(summary, handle, push);
    // A 409 or 412 may be the answer to a proxy's repeat of a request that had succeeded, so the outbox stays.
    if (sent.kind === 'stale') return { retry: sent.error };
    await this.endPush(handle, sent);
    if (sent.kind === 'accepted') return { push };
    const problem = `${publicUrl(summary.target.url)} takes the edits, but does not show them.`;
    const retry = new SixfoldError('NETWORK', problem);
    // A resource that the push has created lacks the rest of the graph, so that push is not the last.
    return sent.kind === 'created' ? { retry } : { push, retry };
  }

  /** Makes a push's requests. It is accepted only if each of them is, and that proves the edits. */
  private async send(summary: Summary, handle: Handle, { strategy, bodies, isCertain }: Push): Promise<Sent> {
    let outcome: Sent | undefined = isCertain ? undefined : { kind: 'answered' };
    for (const [at, body] of bodies.entries()) {
      // Fails if the graph was detached meanwhile, or if another tab has taken the sync lock and is sending the same edits.
      if (at > 0) await this.caller.call(sync.write('beginRound'), { ...handle, isUse: false });
      const sent = await this.protocol.send(summary, strategy, body).catch(async (error: unknown) => {
        // After any other failure the server may have some of the edits all the same, and the outbox must stay.
        const status = hasCode(error, 'NETWORK') ? (error.status ?? 0) : 0;
        if (at === 0 && status >= 400 && status < 500 && status !== 408)
          await this.endPush(handle, { kind: 'refused' });
        throw error;
      });
      if (sent.kind === 'stale') return sent;
      if (outcome?.kind !== 'answered') outcome = sent;
    }
    return outcome!;
  }

  private async endPush(handle: Handle, outcome: PushOutcome): Promise<void> {
    await this.caller.call(sync.write('endPush'), { ...handle, outcome });
  }

  private async pullMissing(summary: Summary, error: Error): Promise<Merged> {
    const { resource, target } = summary;
    // A Graph Store may have no word for an empty graph but "not found".
    const isEmptied = target.protocol === 'graph-store' && !missesTriples(summary);
    if (resource === 'unknown' || resource === 'absent' || isEmptied)
      return this.merge(summary, { kind: 'absent' }, {});
    return this.reportDeleted(summary, error);
  }

  private async reportDeleted(summary: Summary, error: Error): Promise<never> {
    if (summary.resource !== 'deleted') await this.caller.call(sync.write('markDeleted'), handleOf(summary));
    throw error;
  }

  private async merge(
    summary: Summary,
    source: PullSource,
    validators: Validators,
    calling: CallOptions = {},
  ): Promise<Merged> {
    const { onConflict } = this;
    const policy: PullRequest['policy'] = typeof onConflict === 'function' ? 'ask' : onConflict;
    async function decide(conflicts: readonly EncodedConflict[]): Promise<(EncodedTerm[] | undefined)[]> {
      const decisions = [];
      for (const conflict of conflicts.map(decodeConflict)) {
        decisions.push(
          valuesOf(conflict, typeof onConflict === 'function' ? await onConflict(conflict) : onConflict),
        );
      }
      return decisions;
    }
    // An endpoint shows a named graph that was dropped, or that the user may no longer read, as an empty one.
    const needsTriples =
      source.kind === 'endpoint' && source.graph !== DEFAULT_GRAPH && missesTriples(summary);
    const merged = await this.caller.call(
      sync.write('pull'),
      { ...handleOf(summary), source, validators, policy, needsTriples },
      { ...calling, answers: { ...calling.answers, decide } },
    );
    if (merged) return merged;
    return this.reportDeleted(
      summary,
      new SixfoldError('NETWORK', `${publicUrl(summary.target.url)} no longer has the graph.`),
    );
  }
}
