/** One pull, and one push, between an attached graph and its server. */
import type { Caller } from '../../client/caller.js';
import { publicUrl } from '../../errors/describe.js';
import { hasCode } from '../../errors/error.js';
import { downloads } from '../../formats/client/downloads.js';
import { toReadOptions } from '../../formats/input/load-options.js';
import type { ReadOptions } from '../../formats/input/read.js';
import type { Format } from '../../formats/format.js';
import type { CallOptions } from '../../rpc/channel.js';
import type { Fetch } from '../../rpc/fetch.js';
import { DEFAULT_GRAPH } from '../../terms/encoded-term.js';
import type { Merged } from '../merge/merge.js';
import type { Handle, Target } from '../replica/attachment.js';
import type { Validators } from '../validators.js';
import type { Choice, ShownConflict } from '../shown-conflict.js';
import type { PullRequest, PullSource } from '../replica/pull.js';
import type { Push, PushOutcome, PushRequest, PushStrategy } from '../replica/push.js';
import type { Summary } from '../replica/summary.js';
import { choiceOf, decodeConflict, type OnConflict } from './conflict.js';
import { withDocument } from './documents.js';
import { ResourceDeleted } from './errors.js';
import { type Http, refusal } from './http.js';
import { sync } from './operations.js';
import type { RemoteOptions } from './options.js';
import type { Protocol, Sent } from './protocols/protocol.js';

/** `isGone`: the document that the app had removed is gone from the server, and so is its attachment. */
export type Pulled = Merged & { readonly isGone?: boolean };

const NOTHING: Merged = { added: 0, removed: 0, conflicts: 0, isNews: false };

const handleOf = ({ graph, id, version }: Summary): Handle => ({ graph, id, version });

/** Whether a server without any triple has lost some that the graph has, and not by this store's doing. */
const missesTriples = ({ expected, quads }: Summary): boolean => expected > 0 && quads > 0;

/** A triple store's default graph always exists, and may be the union of all its graphs. */
export function isDefaultGraph({ url, protocol, remoteGraph }: Target): boolean {
  if (protocol !== 'graph-store') return remoteGraph === DEFAULT_GRAPH;
  const { searchParams } = new URL(url);
  return searchParams.has('default') || (!searchParams.has('graph') && remoteGraph === DEFAULT_GRAPH);
}

export class Exchange {
  /** The strategies that this server has been found not to take, or not to apply as they are sent. */
  readonly avoided = new Set<PushStrategy>();
  /** How many pushes in a row have ended in a 500. */
  serverErrors = 0;
  private readonly onConflict: OnConflict;
  private readonly readOptions: ReadOptions;

  constructor(
    private readonly caller: Caller,
    private readonly http: Http,
    readonly protocol: Protocol,
    { onConflict = 'both', contexts }: Pick<RemoteOptions, 'onConflict' | 'contexts'>,
  ) {
    this.onConflict = onConflict;
    this.readOptions = toReadOptions({ contexts });
  }

  /** `isCheck` says that a push has just ended. */
  async pull(summary: Summary, isCheck: boolean): Promise<Pulled> {
    const merge = (source: PullSource, validators: Validators, calling?: CallOptions): Promise<Merged> =>
      this.merge(summary, { source, validators, isCheck }, calling);
    const reading = await this.protocol.read(summary);
    switch (reading.kind) {
      case 'unchanged':
        if (!summary.hasOutbox) return NOTHING;
        // The server has the base still, so nothing of an unconfirmed push.
        await this.endPush(handleOf(summary), { kind: 'refused' });
        return { ...NOTHING, push: 'missing' };
      case 'missing': {
        const { resource, target, removal } = summary;
        if (removal === 'pending')
          return {
            ...NOTHING,
            isGone: (await this.caller.call(sync.write('endRemoval'), handleOf(summary))) === 'gone',
          };
        // A Graph Store may have no word for an empty graph but "not found".
        const isEmptied = target.protocol === 'graph-store' && !missesTriples(summary);
        if (resource === 'unknown' || resource === 'absent' || isEmptied)
          return merge({ kind: 'absent' }, reading.validators);
        return this.reportDeleted(summary, reading.error.message, reading.error.status);
      }
      case 'document':
        return withDocument(this.caller, reading.response, this.readOptions, (options, calling) =>
          merge({ kind: 'document', options }, reading.validators, calling),
        );
      case 'endpoint': {
        const { validators = {}, ...source } = reading;
        // An error keeps its status and its Retry-After only on this side of the worker.
        let failure: unknown;
        const fetch: Fetch = async (url, init) => {
          const response = await this.http
            .request(url, init)
            .catch((error: unknown) => Promise.reject((failure = error)));
          failure = response.status === 200 ? undefined : refusal(init.method ?? 'GET', url, response);
          // After a redirect the query is sent again.
          if (failure && !response.redirected) throw failure;
          // The engine may then leave this answer unread, and it would keep its request slot.
          if (response.redirected) await response.clone().arrayBuffer();
          return response;
        };
        return merge(source, validators, downloads(fetch)).catch((error: unknown) =>
          Promise.reject(failure ?? error),
        );
      }
    }
  }

  async push(
    summary: Summary,
    request: PushRequest,
  ): Promise<{ push: Push; sent: Sent } | 'nothing' | 'no strategy'> {
    const format = await this.protocol.formatFor(summary);
    const push = await this.caller.call(sync.write('beginPush'), {
      ...handleOf(summary),
      ...request,
      format,
    });
    if (typeof push === 'string') return push;
    return { push, sent: await this.send(summary, push, format) };
  }

  /** Makes a push's requests, and records the outcome. It is accepted only if each of them is. */
  private async send(
    summary: Summary,
    { strategy, bodies, isCertain, version }: Push,
    format: Format,
  ): Promise<Sent> {
    const handle = { ...handleOf(summary), version };
    let outcome: Exclude<Sent, { kind: 'failed' }> = { kind: 'accepted' };
    for (const [at, body] of bodies.entries()) {
      // Fails if the graph was detached meanwhile, or if another tab has taken the sync lock and is sending the same edits.
      if (at > 0) await this.caller.call(sync.write('beginRound'), { ...handle, isUse: false });
      const sent = await this.protocol.send(summary, strategy, body, format).catch(async (error: unknown) => {
        // After any other failure the server may have some of the edits all the same, and the outbox must stay.
        const status = hasCode(error, 'NETWORK') ? (error.status ?? 0) : 0;
        if (at === 0 && status >= 400 && status < 500 && status !== 408)
          await this.endPush(handle, { kind: 'refused' });
        throw error;
      });
      if (sent.kind === 'failed' || (sent.kind === 'refused' && at > 0)) return sent;
      if (outcome.kind !== 'answered' || sent.kind !== 'accepted') outcome = sent;
      if (sent.kind === 'refused' || sent.kind === 'clashed') break;
    }
    if (outcome.kind === 'accepted' && !isCertain) outcome = { kind: 'answered' };
    await this.endPush(
      handle,
      outcome.kind === 'stored' || outcome.kind === 'accepted' ? outcome : { kind: outcome.kind },
    );
    return outcome;
  }

  private async endPush(handle: Handle, outcome: PushOutcome): Promise<void> {
    await this.caller.call(sync.write('endPush'), { ...handle, outcome });
  }

  private async reportDeleted(summary: Summary, message: string, status?: number): Promise<never> {
    if (summary.resource !== 'deleted') await this.caller.call(sync.write('markDeleted'), handleOf(summary));
    throw new ResourceDeleted('NETWORK', message, { status });
  }

  private async merge(
    summary: Summary,
    request: Pick<PullRequest, 'source' | 'validators' | 'isCheck'>,
    calling: CallOptions = {},
  ): Promise<Merged> {
    const { onConflict } = this;
    const { target } = summary;
    const policy: PullRequest['policy'] = typeof onConflict === 'function' ? 'ask' : onConflict;
    async function decide(conflicts: readonly ShownConflict[]): Promise<Choice[]> {
      const choices: Choice[] = [];
      for (const conflict of conflicts.map(decodeConflict))
        choices.push(choiceOf(typeof onConflict === 'function' ? await onConflict(conflict) : onConflict));
      return choices;
    }
    // A triple store may show a named graph that was dropped, or that the user may no longer read, as an empty one.
    const needsTriples =
      target.remoteGraph !== undefined && !isDefaultGraph(target) && missesTriples(summary);
    const merged = await this.caller.call(
      sync.write('pull'),
      { ...handleOf(summary), ...request, policy, needsTriples },
      { ...calling, answers: { ...calling.answers, decide } },
    );
    return merged ?? this.reportDeleted(summary, `${publicUrl(target.url)} no longer has the graph.`);
  }
}
