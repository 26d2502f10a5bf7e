import type { Caller } from '../../../client/caller.js';
import { ignore } from '../../../tasks/serial.js';
import { parentOf } from '../../member-urls.js';
import type { Offers } from '../../validators.js';
import { discard, type Http } from '../http.js';
import { offersOf } from '../protocols/headers.js';
import { type Channels, type Listener, sharedSocket, SocketPerResource } from './channels.js';

/** The resources whose changes are wanted, the most important first, and what their server offers. */
export interface Topics {
  readonly offers?: Offers;
  readonly urls: readonly string[];
}

const hasOffer = ({ socket, description }: Offers): boolean => (socket ?? description) !== undefined;

/** For a resource that does not exist yet: the offers of the nearest container above it that does. */
async function offersAbove(http: Http, resource: string): Promise<Offers> {
  const { origin, pathname } = new URL(resource);
  for (let path = pathname; path !== '/';) {
    path = parentOf(path);
    const response = discard(await http.request(origin + path, { method: 'HEAD' }));
    if (response.status !== 404) return offersOf(response);
  }
  return {};
}

/** Listens for a Solid server's notifications. One tab does so for all, and the next takes over when it stops or closes. */
export class Notifications {
  private life: AbortController | undefined;
  private isLeader = false;
  private hasAskedToLead = false;
  private inherited: Promise<Offers> | undefined;
  private current: { readonly offer: string; readonly channels: Channels } | undefined;

  constructor(
    private readonly caller: Caller,
    private readonly http: Http,
    private readonly name: string,
    private readonly source: Listener & { topics(): Promise<Topics> },
  ) {}

  setActive(isWanted: boolean): void {
    if (isWanted === (this.life !== undefined) || (isWanted && typeof WebSocket === 'undefined')) return;
    this.life?.abort();
    this.life = isWanted ? new AbortController() : undefined;
    this.isLeader = this.hasAskedToLead = false;
    this.current?.channels.close();
    this.current = undefined;
  }

  /** To be called after each round, which may have found other resources, or a first offer. */
  refresh(): void {
    const { life } = this;
    if (!life || (this.hasAskedToLead && !this.isLeader)) return;
    const follow = async (): Promise<void> => {
      const { offers = {}, urls } = await this.source.topics();
      const isHidden = offers.isSolid && !hasOffer(offers);
      const found = isHidden ? await (this.inherited ??= offersAbove(this.http, urls[0])) : offers;
      if (!life.signal.aborted) this.follow({ offers: found, urls }, life.signal);
    };
    follow().catch(() => (this.inherited = undefined));
  }

  reconnect(): void {
    this.current?.channels.reopen();
  }

  private follow({ offers: { socket, description } = {}, urls }: Topics, signal: AbortSignal): void {
    const offer = socket ?? description;
    if (offer === undefined) return;
    // Only now, since a page that holds a lock stays out of the back/forward cache.
    if (!this.isLeader) return this.askToLead(signal);
    if (this.current?.offer !== offer) {
      this.current?.channels.close();
      const channels = socket
        ? sharedSocket(socket, this.source)
        : new SocketPerResource(this.caller, this.http, offer, this.source);
      this.current = { offer, channels };
    }
    this.current.channels.follow(urls);
  }

  private askToLead(signal: AbortSignal): void {
    if (this.hasAskedToLead) return;
    this.hasAskedToLead = true;
    const lead = async (): Promise<void> => {
      if (signal.aborted) return;
      this.isLeader = true;
      this.refresh();
      await new Promise((resolve) => signal.addEventListener('abort', resolve));
    };
    const locks = globalThis.navigator?.locks;
    if (locks) locks.request(`${this.name}:notifications`, { signal }, lead).catch(ignore);
    else void lead();
  }
}
