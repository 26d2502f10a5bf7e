/**
 * Gets the pending edits to the server. A write counts once a pull shows it. One that is refused, or does not show, is
 * tried in another form, and then in halves, until the edits that the server will not take are found and set aside.
 */
import { publicUrl } from '../../errors/describe.js';
import { SixfoldError } from '../../errors/error.js';
import { sleep } from '../../tasks/timers.js';
import { isBlankTerm } from '../../terms/encoded-term.js';
import { termText } from '../../terms/term-text.js';
import type { Push, PushStrategy } from '../replica/push.js';
import type { Rejection } from '../replica/rejections.js';
import type { Summary } from '../replica/summary.js';
import type { TripleEdits } from '../replica/triples.js';
import { PartialFailure } from './errors.js';
import { isDefaultGraph } from './exchange.js';
import { sync } from './operations.js';
import { timeToSettle } from './protocols/etags.js';
import type { Sent } from './protocols/protocol.js';
import type { Round } from './rounds.js';

/** How often a write is tried while the server turns out to have moved on. */
export const ATTEMPTS = 6;
const RETRY_MS = 20;
/** A write that does not show may have been overwritten at once. If it fails to show this often, it is the server's doing. */
const MAX_MISSES = 2;
const LAG_MS = 250;
/** After this many pushes that ended in a 500, it is taken for a refusal of the edits. */
const MAX_SERVER_ERRORS = 2;
/** A server that refuses everything is not asked about each edit in one round. */
const MAX_SPLITS = 24;
const RETRIES_PER_ROUND = 4;

const PATCHES: readonly PushStrategy[] = ['sparql-patch', 'n3-patch'];

export async function pause(attempt: number): Promise<void> {
  if (attempt > 0) await sleep(Math.random() * RETRY_MS * 2 ** attempt);
}

/** Precondition: the round has pulled. Rejects with a `PartialFailure` while the server rejects any edit. */
export async function deliver(round: Round, retries: boolean): Promise<void> {
  const { caller, handle, exchange } = round;
  const summary = await round.look();
  if (summary.isRemoved && (await removeDocument(round)) === 'gone') return;
  if (summary.pending === 0) return;

  const delivery = new Delivery(round, exchange.serverErrors >= MAX_SERVER_ERRORS);
  const rejections = (): Promise<Rejection[]> => caller.call(sync.read('listRejections'), handle);
  const earlier = retries && summary.rejected > 0 ? await rejections() : [];
  await delivery.send();
  // Each goes to the end of the list when it fails again, so all get their try.
  for (let failures = 0; earlier.length > 0 && failures < RETRIES_PER_ROUND;)
    if (!(await delivery.send(earlier.splice(0, 1)))) failures++;
  if (!delivery.hasMetServerError) exchange.serverErrors = 0;

  const [rejection] = summary.rejected > 0 || delivery.hasRejected ? await rejections() : [];
  if (rejection) throw new PartialFailure('NETWORK', rejection.message, { status: rejection.status });
}

/** Resolves to `kept` if someone's edit, here or on the server, has saved the document. */
async function removeDocument(round: Round): Promise<'gone' | 'kept'> {
  for (let attempt = 0; ; attempt++) {
    const summary = await round.look();
    if (!summary.isRemoved) return 'kept';
    if (attempt === ATTEMPTS)
      throw new SixfoldError(
        'NETWORK',
        `${publicUrl(summary.target.url)} is still there after it was deleted.`,
      );
    const wait = timeToSettle(summary.validators);
    await (wait === undefined ? round.exchange.protocol.remove!(summary) : sleep(wait));
    if ((await round.pull(false)).isGone) {
      round.tally.pushed.removed += summary.pending;
      return 'gone';
    }
  }
}

/** Why the server will not take some edits. */
type Refusal = Pick<SixfoldError, 'message' | 'status'>;

/** What one try has come to. After `again` the same edits are worth sending in the same form. */
type Verdict =
  | { readonly kind: 'done' }
  | { readonly kind: 'again'; readonly error: SixfoldError }
  | { readonly kind: 'missing' }
  | Extract<Sent, { kind: 'refused' }>;

class Delivery {
  hasRejected = false;
  hasMetServerError = false;
  private splits = 0;
  private failedPatches = 0;

  constructor(
    private readonly round: Round,
    private readonly blamesServerErrors: boolean,
  ) {}

  /** Sends some units of edits, or all that are not rejected. Resolves to whether the server took them all. */
  async send(only?: readonly TripleEdits[]): Promise<boolean> {
    const refusal = await this.sendTogether(only);
    if (!refusal) return true;
    const { caller, handle } = this.round;
    const split = (keepsNewWhole: boolean): Promise<TripleEdits[]> =>
      caller.call(sync.read('unitsToSend'), { ...handle, only, keepsNewWhole });
    let units = await split(true);
    // Others should see part of a new resource only if the rest can never come, and a 500 may pass.
    if (units.length === 1 && refusal.status !== 500) units = await split(false);
    if (units.length === 1) {
      const [{ added, removed }] = units;
      const rejection = { added, removed, message: messageOf(units[0], refusal), status: refusal.status };
      await caller.call(sync.write('rejectEdits'), { ...handle, rejection });
      this.hasRejected = true;
    } else if (units.length > 1) {
      if (++this.splits > MAX_SPLITS)
        throw new SixfoldError('NETWORK', refusal.message, { status: refusal.status });
      await this.send(units.splice(0, units.length >> 1));
      await this.send(units);
    }
    return false;
  }

  private async sendTogether(only: readonly TripleEdits[] | undefined): Promise<Refusal | undefined> {
    const { round } = this;
    const { exchange } = round;
    const failed = new Set<PushStrategy>();
    /** The strategies whose writes did not show. */
    const unfaithful: PushStrategy[] = [];
    let refusal: Refusal | undefined;
    let first: Push | undefined;

    for (let attempts = 0, misses = 0; ;) {
      const summary = await this.settled();
      const strategies = exchange.protocol
        .strategiesFor(summary)
        .filter((strategy) => !failed.has(strategy) && !exchange.avoided.has(strategy));
      const [push, verdict] = await this.tryOnce(summary, strategies, only);
      if (verdict === 'no strategy') return refusal ?? notShown(summary);
      first ??= push;

      if (verdict.kind === 'done') {
        round.tally.pushed.added += push ? first!.added : 0;
        round.tally.pushed.removed += push ? first!.removed : 0;
        if (push) for (const strategy of unfaithful) exchange.avoided.add(strategy);
        return undefined;
      }
      if (verdict.kind === 'again') {
        if (++attempts === ATTEMPTS) throw verdict.error;
        await pause(attempts - 1);
        continue;
      }
      const family = PATCHES.includes(push!.strategy) ? PATCHES : [push!.strategy];
      if (verdict.kind === 'missing') {
        // A second update would double its new blank nodes on a server that shows writes late.
        if (++misses < MAX_MISSES && push!.strategy === 'endpoint')
          await sleep(LAG_MS).then(() => round.pull(false));
        if (misses < MAX_MISSES) continue;
        misses = 0;
        unfaithful.push(...family);
        refusal = notShown(summary);
        // Each such PUT copies the server's other graphs into its default graph.
        if (push!.strategy === 'whole' && isDefaultGraph(summary.target)) exchange.avoided.add('whole');
      } else {
        refusal = verdict.error;
        if (verdict.blames === 'edits') return refusal;
        if (verdict.blames === 'strategy') for (const strategy of family) exchange.avoided.add(strategy);
      }
      for (const strategy of family) failed.add(strategy);
    }
  }

  private async tryOnce(
    summary: Summary,
    strategies: readonly PushStrategy[],
    only: readonly TripleEdits[] | undefined,
  ): Promise<[push: Push | undefined, verdict: Verdict | 'no strategy']> {
    const { round } = this;
    const result = await round.exchange.push(summary, { strategies, only });
    if (result === 'nothing') return [undefined, { kind: 'done' }];
    if (result === 'no strategy') return [undefined, result];
    const { push, sent } = result;
    if (sent.kind === 'stored') return [push, { kind: 'done' }];
    if (sent.kind === 'refused') return [push, sent];
    // Node Solid Server answers 500 to a patch of a document that it cannot parse.
    const isPatch = PATCHES.includes(push.strategy);
    if (sent.kind === 'failed' && !isPatch) {
      this.hasMetServerError = true;
      round.exchange.serverErrors++;
      if (!this.blamesServerErrors) throw sent.error;
    }

    const { push: shown, isNews } = await round.pull(true);
    if (shown === 'shown') return [push, { kind: 'done' }];
    const again = (error = notShown(summary)): [Push, Verdict] => [push, { kind: 'again', error }];
    if (shown === 'alone') return again();
    if (sent.kind === 'accepted') return [push, { kind: 'missing' }];
    if (sent.kind === 'answered') sent.onMissing?.();
    // An update that has to find blank nodes does nothing if someone has changed them.
    if (sent.kind === 'answered')
      return sent.error || isNews ? again(sent.error) : [push, { kind: 'missing' }];
    // If nothing has changed on the server, the same request would get the same 409 for ever.
    if (sent.kind === 'clashed' && (isNews || sent.error.status !== 409)) return again(sent.error);
    if (sent.kind === 'failed' && isPatch && ++this.failedPatches === 1) return again(sent.error);
    return [push, { kind: 'refused', error: sent.error, blames: isPatch ? 'either' : 'edits' }];
  }

  /** The graph's state once no push is unconfirmed, and a write can rest on the ETag. */
  private async settled(): Promise<Summary> {
    for (let attempt = 0; ; attempt++) {
      const summary = await this.round.look();
      const wait = timeToSettle(summary.validators);
      if (!summary.hasOutbox && (wait === undefined || summary.pending === 0)) return summary;
      if (attempt === ATTEMPTS)
        throw new SixfoldError(
          'NETWORK',
          `${publicUrl(summary.target.url)} keeps changing, so nothing was sent.`,
        );
      if (wait !== undefined) await sleep(wait);
      await this.round.pull(false);
    }
  }
}

function notShown({ target }: Summary): SixfoldError {
  const union = isDefaultGraph(target)
    ? " The server's default graph may be the union of all its graphs: set remoteGraph to a named one."
    : '';
  return new SixfoldError(
    'NETWORK',
    `${publicUrl(target.url)} takes the edits, but does not show them.${union}`,
  );
}

/** It names no value, which may be private. */
function messageOf(unit: TripleEdits, { message }: Refusal): string {
  const triples = [...unit.added, ...unit.removed];
  const [subject, predicate] = triples.find(([node]) => !isBlankTerm(node)) ?? triples[0];
  const place = `${termText(predicate)} of ${isBlankTerm(subject) ? 'a blank node' : termText(subject)}`;
  return `An edit to ${place} cannot be sent. ${message} The other edits go on. Change or undo this one; rejected() lists it.`;
}
