/** What an attached graph or container hears of: commits to it, the network coming back, and its other tabs. */
import type { Caller } from '../../client/caller.js';
import { core } from '../../client/operations.js';
import { ANY_FILTER, type Filter } from '../../matchers/filter.js';
import { ignore } from '../../tasks/serial.js';
import { inBackground } from '../../tasks/timers.js';
import type { Coverage } from './schedule.js';

/**
 * What tabs tell each other. Hearing how a round ended lets one request serve for all of them. `changed` is for what
 * touches no quad, such as detaching.
 */
export type News =
  | { readonly kind: 'changed' }
  | { readonly kind: 'succeeded'; readonly coverage: Coverage }
  | { readonly kind: 'failed'; readonly retryAfterMs?: number };

interface WatchHandlers {
  /** Also called once at the beginning, for the commits before it. */
  touched(): Promise<void>;
  online(): void;
  heard(news: News): void;
  closed(): void;
}

export class Watch {
  private channel: BroadcastChannel | undefined;
  private end: (() => void) | undefined;

  constructor(
    private readonly caller: Caller,
    private readonly graphs: Filter,
    private readonly name: string,
    private readonly listeners: WatchHandlers,
  ) {}

  setActive(isWanted: boolean): void {
    if (isWanted && !this.caller.channel.ended.aborted) this.end ??= this.begin();
    else {
      this.end?.();
      this.end = undefined;
    }
  }

  /** Tells the others, whether or not this one is listening. */
  tell(news: News): void {
    const channel = this.channel ?? this.openChannel();
    channel?.postMessage(news);
    if (channel !== this.channel) channel?.close();
  }

  private openChannel(): BroadcastChannel | undefined {
    return typeof BroadcastChannel === 'undefined'
      ? undefined
      : inBackground(new BroadcastChannel(this.name));
  }

  private begin(): () => void {
    const { touched, online, heard, closed } = this.listeners;
    const patterns = [[ANY_FILTER, ANY_FILTER, ANY_FILTER, this.graphs]];
    const cursor = this.caller.cursor(
      core.read('watch'),
      { patterns },
      { answers: { touched, ended: ignore } },
    );
    cursor.next().then(touched, ignore);

    const life = new AbortController();
    const options = { signal: life.signal };
    this.channel = this.openChannel();
    this.channel?.addEventListener('message', ({ data }: MessageEvent<News>) => heard(data), options);
    globalThis.addEventListener?.('online', online, options);
    this.caller.channel.ended.addEventListener('abort', closed, options);
    return () => {
      life.abort();
      this.channel?.close();
      this.channel = undefined;
      void cursor.cancel();
    };
  }
}
