/** The two ways in which Solid servers announce changes over WebSockets. */
import type { Caller } from '../../../client/caller.js';
import { SixfoldError } from '../../../errors/error.js';
import { ignore } from '../../../tasks/serial.js';
import { encodeIri, valueOfTerm } from '../../../terms/encoded-term.js';
import { describe } from '../documents.js';
import { type Http, refusal } from '../http.js';
import { Connection } from './connection.js';

const NOTIFY = 'http://www.w3.org/ns/solid/notifications#';
const CHANNEL_TYPE = `${NOTIFY}WebSocketChannel2023`;
/** The server keeps a channel until then, also if the tab is gone. It closes the socket, and a new one is asked for. */
const CHANNEL_LIFE_MS = 86_400_000;
/** Firefox allows 200 sockets for all tabs together, and Chromium 255. The app needs some too. */
const MAX_SOCKETS = globalThis.location === undefined ? 1_000 : 128;

export interface Listener {
  /** Also called when a subscription begins, since the resource may have changed just before. */
  announce(url: string): void;
  retryMs(): number;
}

export interface Channels {
  /** The most important first. */
  follow(urls: readonly string[]): void;
  reopen(): void;
  close(): void;
}

/** The protocol of the header `Updates-Via`, which has one socket for any number of resources. */
export function sharedSocket(url: string, { announce, retryMs }: Listener): Channels {
  let wanted = new Set<string>();
  const subscribe = (topic: string): void => connection.send(`sub ${topic}`);
  const connection: Connection = new Connection({
    locate: async () => [url, 'solid-0.1'],
    opened: () => wanted.forEach(subscribe),
    received(text) {
      const [, topic] = /^(?:ack|pub) (\S+)/.exec(text) ?? [];
      if (wanted.has(topic)) announce(topic);
    },
    retryMs,
  });
  return {
    follow(urls) {
      for (const topic of urls) if (!wanted.has(topic)) subscribe(topic);
      wanted = new Set(urls);
    },
    reopen: () => connection.reopen(),
    close: () => connection.close(),
  };
}

/** `WebSocketChannel2023`, which has a socket for each resource. A container's does not tell of edits to its members. */
export class SocketPerResource implements Channels {
  private readonly connections = new Map<string, Connection>();
  private service: Promise<string | undefined> | undefined;
  /** Subscriptions are made one at a time, so that pulls and pushes do not queue behind hundreds of them. */
  private line: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly caller: Caller,
    private readonly http: Http,
    private readonly description: string,
    private readonly listener: Listener,
  ) {}

  follow(urls: readonly string[]): void {
    const { connections, listener } = this;
    const wanted = new Set(urls.slice(0, MAX_SOCKETS));
    for (const [url, connection] of connections)
      if (!wanted.has(url) && connections.delete(url)) connection.close();
    for (const url of wanted) {
      if (connections.has(url)) continue;
      const announce = (): void => listener.announce(url);
      const locate = async (signal: AbortSignal): Promise<[string]> => [await this.subscribe(url, signal)];
      connections.set(
        url,
        new Connection({ locate, opened: announce, received: announce, retryMs: listener.retryMs }),
      );
    }
  }

  reopen(): void {
    for (const connection of this.connections.values()) connection.reopen();
  }

  close(): void {
    this.follow([]);
  }

  private async subscribe(topic: string, signal: AbortSignal): Promise<string> {
    const service = await (this.service ??= this.findService());
    // The server has no such channels, which no retry will change.
    if (service === undefined) return new Promise(ignore);
    const result = this.line.then(async () => {
      signal.throwIfAborted();
      const endAt = new Date(Date.now() + CHANNEL_LIFE_MS).toISOString();
      const response = await this.http.request(service, {
        method: 'POST',
        headers: { 'content-type': 'application/ld+json', accept: 'application/ld+json' },
        body: JSON.stringify({
          '@context': ['https://www.w3.org/ns/solid/notification/v1'],
          type: CHANNEL_TYPE,
          topic,
          endAt,
        }),
      });
      if (!response.ok) throw refusal('POST', service, response);
      const { receiveFrom } = (await response.json()) as { receiveFrom?: unknown };
      if (typeof receiveFrom === 'string') return receiveFrom;
      throw new SixfoldError('NETWORK', 'The subscription has no WebSocket.');
    });
    this.line = result.catch(ignore);
    return result;
  }

  private async findService(): Promise<string | undefined> {
    try {
      const { triples = [] } = await describe(this.caller, this.http, this.description);
      const [predicate, type] = [`${NOTIFY}channelType`, CHANNEL_TYPE].map(encodeIri);
      const service = triples.find(([, p, o]) => p === predicate && o === type)?.[0];
      return service && valueOfTerm(service);
    } catch (error) {
      this.service = undefined;
      throw error;
    }
  }
}
