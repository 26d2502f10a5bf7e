/** A container's round: its listing, and then a round for each document that may have changed on either side. */
import type * as RDF from '@rdfjs/types';
import type { Caller } from '../../../client/caller.js';
import { publicUrl } from '../../../errors/describe.js';
import { hasCode, SixfoldError } from '../../../errors/error.js';
import type { Filter } from '../../../matchers/filter.js';
import { decodeTerm } from '../../../terms/objects/decode.js';
import { keyOfUrl, parentOf } from '../../member-urls.js';
import type { ContainerHandle, ContainerState, Standing } from '../../replica/containers.js';
import type { Summary } from '../../replica/summary.js';
import { choiceOf, type OnConflict } from '../conflict.js';
import type { Replica } from '../driver.js';
import { NotRdf, PartialFailure, ResourceDeleted } from '../errors.js';
import { Exchange } from '../exchange.js';
import { type Http, retryAfterOf } from '../http.js';
import type { Topics } from '../notifications/notifications.js';
import { sync } from '../operations.js';
import type { ContainerOptions } from '../options.js';
import { DocumentProtocol } from '../protocols/document.js';
import { hasWork, type Intent, Round, type Tally } from '../rounds.js';
import { lockNameOf, withSyncLock } from '../sync-lock.js';
import { forEachAtOnce } from './at-once.js';
import { decodeInGraph, documentConflictOf, resolveDocument } from './document-conflicts.js';
import { type Listing, readListing } from './listing.js';
import { Stamps } from './stamps.js';

/** So many documents in a row that get no answer mean that the server is out of reach. */
const MAX_UNANSWERED = 6;

const keyOf = ({ target }: Summary): string => keyOfUrl(target.url);

/** What the rounds of the documents have come to. */
interface Outcomes {
  /** The members that have turned out to have no RDF document that the user may read. */
  readonly passedOver: Set<string>;
  readonly failures: unknown[];
}

export class ContainerReplica implements Replica {
  readonly id: string;
  readonly graphs: Filter;
  readonly isReadOnly: boolean;
  readonly isOneResource = false;
  /** By the id of a member's attachment. */
  private readonly exchanges = new Map<string, Exchange>();
  private readonly stamps = new Stamps();
  /** The members whose last round failed. Their edits wait for the back-off, and the others' do not. */
  private readonly failing = new Set<string>();
  /** The listed files that are not RDF, although the listing does not say so. */
  private readonly otherFiles = new Stamps();

  constructor(
    private readonly caller: Caller,
    private readonly http: Http,
    private readonly handle: ContainerHandle,
    private readonly options: ContainerOptions,
  ) {
    this.id = handle.id;
    this.graphs = { op: 'prefix', prefix: handle.url };
    this.isReadOnly = options.readOnly === true;
  }

  standing(): Promise<Standing> {
    return this.caller.call(sync.read('containerStanding'), { ...this.handle, resting: [...this.failing] });
  }

  /** The containers, and then the documents that have changed last. */
  async topics(): Promise<Topics> {
    const { offers, nested = [], members } = await this.read();
    const timeOf = ({ validators }: Summary): number => Date.parse(validators.lastModified ?? '') || 0;
    const documents = members
      .filter(({ resource }) => resource === 'present')
      .sort((a, b) => timeOf(b) - timeOf(a));
    return { offers, urls: [this.handle.url, ...nested, ...documents.map(({ target }) => target.url)] };
  }

  async runRound(intent: Intent, tally: Tally, onBegin: () => void): Promise<boolean> {
    const announced = new Set([...(intent.announced ?? [])].map(keyOfUrl));
    let { members } = await this.caller.call(sync.write('admitMembers'), this.handle);
    const isDue = (member: Summary): boolean =>
      announced.has(keyOf(member)) ||
      (hasWork(member, intent) &&
        member.deletedBy !== 'remote' &&
        (intent.retries || !this.failing.has(member.id)));
    const lists = intent.pulls || [...announced].some((url) => url.endsWith('/'));
    if (!lists && !members.some(isDue)) return false;
    onBegin();

    const contested = new Set(members.filter(({ deletedBy }) => deletedBy).map(({ id }) => id));
    let listing: Listing | undefined;
    if (lists) [listing, { members }] = await this.list(members);
    const hasChanged = (member: Summary): boolean => {
      const listed = listing!.documents.get(keyOf(member));
      if (member.resource !== 'present' || (intent.pulls && this.failing.has(member.id))) return true;
      return !(intent.pulls
        ? this.stamps.isCurrent(member.id, listed)
        : this.stamps.looksTheSame(member.id, listed));
    };
    const outcomes: Outcomes = { passedOver: new Set(), failures: [...(listing?.failures ?? [])] };
    const due = members.filter((member) => isDue(member) || (listing && hasChanged(member)));
    await this.syncMembers(due, intent, tally, listing, outcomes);

    ({ members } = await this.read());
    // A 404 alone discards nothing. The container must also show that the document is gone.
    if (
      !listing &&
      members.some(({ resource, id }) => resource === 'deleted' && due.some((member) => member.id === id))
    )
      [listing] = await this.list(members, false);
    const isGone = ({ id, resource, target }: Summary): boolean =>
      outcomes.passedOver.has(id) ||
      resource === 'absent' ||
      (resource === 'deleted' && listing?.lacks(target.url) === true);
    const graphs = members.filter(isGone).map(({ graph }) => graph);
    if (graphs.length > 0)
      tally.pulled.removed += await this.caller.call(sync.write('dropMembers'), { ...this.handle, graphs });

    const decided = await this.decide(
      members.filter(({ deletedBy, id }) => deletedBy && !contested.has(id)),
      tally,
    );
    if (intent.pushes) await this.syncMembers(decided, intent, tally, undefined, outcomes);
    this.forgetAllBut(members);
    const [failure] = outcomes.failures;
    if (failure instanceof SixfoldError)
      throw new PartialFailure(failure.code, failure.message, { ...failure, cause: failure.cause });
    if (outcomes.failures.length > 0) throw failure;
    return true;
  }

  private read(): Promise<ContainerState> {
    return this.caller.call(sync.read('readContainer'), this.handle);
  }

  /** Reads the listing and, if it `admits`, makes members of its new documents. */
  private async list(members: readonly Summary[], admits = true): Promise<[Listing, ContainerState]> {
    const { url } = this.handle;
    const { recursive } = this.options;
    const enters = (nested: string): boolean =>
      recursive === true || members.some((member) => keyOf(member).startsWith(keyOfUrl(nested)));
    const listing = await readListing(this.caller, this.http, url, enters);
    const listed = [...(admits ? listing.documents : [])]
      .filter(
        ([key, document]) =>
          (recursive || parentOf(key) === keyOfUrl(url)) && !this.otherFiles.looksTheSame(key, document),
      )
      .map(([, { iri }]) => iri);
    // A container that never existed is made by the first push.
    const isDeleted =
      !listing.exists && members.some(({ resource }) => resource === 'present' || resource === 'deleted');
    const facts = { isDeleted, offers: listing.offers, nested: listing.containers.slice(1) };
    const state = await this.caller.call(sync.write('admitMembers'), { ...this.handle, listed, facts });
    if (isDeleted)
      throw new ResourceDeleted('NETWORK', `The server no longer has the container ${publicUrl(url)}.`, {
        status: 404,
      });
    return [listing, state];
  }

  /** One document's failure does not stop the others, unless they would all fail. */
  private async syncMembers(
    members: readonly Summary[],
    intent: Intent,
    tally: Tally,
    listing: Listing | undefined,
    { passedOver, failures }: Outcomes,
  ): Promise<void> {
    let unanswered = 0;
    let lastUnanswered: unknown;
    await forEachAtOnce(members, async (member) => {
      const { graph, id, resource, pending } = member;
      const listed = listing?.documents.get(keyOf(member));
      const round = new Round(this.caller, { graph, id }, this.exchangeOf(member), tally);
      const askedAt = Date.now();
      this.failing.delete(id);
      try {
        await withSyncLock(lockNameOf(id), () => round.run({ ...intent, pulls: true, isUse: false }));
        if (listed) this.stamps.noteRead(id, listed, askedAt);
        unanswered = 0;
      } catch (error) {
        const status = hasCode(error, 'NETWORK') ? error.status : undefined;
        const isStranger =
          resource === 'unknown' && pending === 0 && (error instanceof NotRdf || status === 403);
        if (isStranger && listed && error instanceof NotRdf)
          this.otherFiles.noteRead(keyOf(member), listed, askedAt);
        if (isStranger) return void passedOver.add(id);
        // The next look at the container shows what has become of either.
        if (error instanceof ResourceDeleted || hasCode(error, 'CLOSED')) return;
        if (status === 401 || status === 429 || retryAfterOf(error) !== undefined) throw error;
        const isOutOfReach =
          hasCode(error, 'NETWORK') && error.constructor === SixfoldError && !(status! < 502);
        if (isOutOfReach && (lastUnanswered = error) && ++unanswered >= MAX_UNANSWERED) throw error;
        if (!(error instanceof PartialFailure)) this.failing.add(id);
        failures.push(named(error, member));
      }
    });
    if (!listing && unanswered > 0 && unanswered === members.length) throw lastUnanswered;
  }

  /** Applies `onConflict` to deleted documents. Resolves to those that it has decided. */
  private async decide(members: readonly Summary[], tally: Tally): Promise<Summary[]> {
    const { onConflict = 'both' } = this.options;
    const decided: Summary[] = [];
    for (const member of members) {
      tally.conflicts++;
      const conflict = decodeInGraph(documentConflictOf(member), member);
      const choice = choiceOf(typeof onConflict === 'function' ? await onConflict(conflict) : onConflict);
      if (choice === 'both') continue;
      await resolveDocument(this.caller, member, choice);
      decided.push(member);
    }
    return decided;
  }

  private exchangeOf({ id, graph: name, target }: Summary): Exchange {
    let exchange = this.exchanges.get(id);
    if (!exchange) {
      const { onConflict: rule, contexts } = this.options;
      const graph = decodeTerm(name) as RDF.NamedNode;
      const onConflict: OnConflict | undefined =
        typeof rule === 'function' ? (conflict) => rule({ ...conflict, graph }) : rule;
      const protocol = new DocumentProtocol(this.http, target.url, { isMember: true });
      this.exchanges.set(
        id,
        (exchange = new Exchange(this.caller, this.http, protocol, { onConflict, contexts })),
      );
    }
    return exchange;
  }

  private forgetAllBut(members: readonly Summary[]): void {
    const ids = new Set(members.map(({ id }) => id));
    for (const id of this.failing) if (!ids.has(id)) this.failing.delete(id);
    for (const id of this.exchanges.keys())
      if (!ids.has(id) && this.exchanges.delete(id)) this.stamps.forget(id);
  }
}

/** A parser's message does not say which of the documents it is about. */
function named(error: unknown, { target }: Summary): unknown {
  if (!(error instanceof SixfoldError) || error.code === 'NETWORK') return error;
  return new SixfoldError(error.code, `${publicUrl(target.url)}: ${error.message}`, {
    ...error,
    cause: error.cause,
  });
}
