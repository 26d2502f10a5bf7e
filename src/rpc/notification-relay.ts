/**
 * Workaround: Chromium 156 can crash the tab when it drops a page from the back/forward cache whose worker has a
 * `BroadcastChannel` message waiting. A worker is frozen without warning, so it cannot close a channel in time. There the
 * page keeps the channel for it. Remove when `npm run test:leaving` passes without this.
 */
import type { NotificationChannel } from '../storage/index.js';
import { ignore } from '../tasks/serial.js';

/** Travels on the worker's own port, which keeps it in order with calls and their answers. Comlink ignores it. */
interface Relayed {
  /** The notification, under a key that the messages of an app which shares the worker will not have. */
  readonly sixfold?: string;
  /** The channel's name, on the way to the page. */
  readonly name: string;
}

function broadcastOnce(name: string, notification: string): void {
  const channel = new BroadcastChannel(name);
  channel.postMessage(notification);
  channel.close();
}

/** The worker's side. */
export function channelThroughPage(name: string): NotificationChannel {
  const channel: NotificationChannel = {
    onmessage: null,
    // A busy page must not cost its worker the write lock.
    postMessage: (notification) =>
      notification === 'alive'
        ? broadcastOnce(name, notification)
        : postMessage({ name, sixfold: notification }),
    close: ignore,
  };
  addEventListener('message', ({ data }) => data?.sixfold && channel.onmessage?.({ data: data.sixfold }));
  return channel;
}

/** The page's side, until `signal` is aborted. */
export function relayNotifications(worker: Worker, signal: AbortSignal): void {
  let name: string | undefined;
  let channel: BroadcastChannel | undefined;
  const greet = (): void => {
    if (!name || channel) return;
    channel = new BroadcastChannel(name);
    channel.onmessage = ({ data }) => worker.postMessage({ sixfold: data });
    channel.postMessage('hello');
  };
  // A message would take the page out of the cache. The others answer its next greeting with what it has missed.
  const close = (): void => (channel = void channel?.close());
  signal.addEventListener('abort', close);
  addEventListener('pagehide', close, { signal });
  addEventListener('pageshow', greet, { signal });
  worker.addEventListener('message', ({ data }: MessageEvent<Relayed | null>) => {
    if (!data?.sixfold) return;
    name = data.name;
    if (data.sixfold === 'hello') greet();
    else if (channel) channel.postMessage(data.sixfold);
    else broadcastOnce(name, data.sixfold);
  });
}
