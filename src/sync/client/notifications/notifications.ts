import type { Caller } from '../../../client/caller.js';
import { ignore } from '../../../tasks/serial.js';
import type { Offers } from '../../validators.js';
import type { Http } from '../http.js';
import { type Channels, type Listener, sharedSocket, SocketPerResource } from './channels.js';

/** The resources whose changes are wanted, the most important first, and what their server offers. */
export interface Topics {
  readonly offers?: Offers;
  readonly urls: readonly string[];
}

/** Listens for a Solid server's notifications. One tab does so for all, and the next takes over when it stops or closes. */
export class Notifications {
  private life: AbortController | undefined;
  private isLeader = false;
  private hasAskedToLead = false;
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
    this.source.topics().then((topics) => life.signal.aborted || this.follow(topics, life.signal), ignore);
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
