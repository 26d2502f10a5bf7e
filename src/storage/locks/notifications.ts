import { Listeners } from '../../tasks/listeners.js';
import { inBackground } from '../../tasks/timers.js';

/**
 * What connections to one store tell each other. A cross-tab notification may come late or never, so nothing's
 * correctness rests on one. `commit` and `checkpoint`: the store has moved on. `want`: someone waits to write.
 * `alive`: the writer's heartbeat. `busy`: it is in a transaction or a load. `hello`: a connection has opened.
 */
type Notification = 'commit' | 'checkpoint' | 'want' | 'alive' | 'busy' | 'hello';

/** As much of a `BroadcastChannel` as notifications need. */
export interface NotificationChannel {
  onmessage: ((event: { data: Notification }) => void) | null;
  postMessage(notification: Notification): void;
  close(): void;
}

export type OpenChannel = (name: string) => NotificationChannel | undefined;

const openBroadcastChannel: OpenChannel = (name) =>
  globalThis.BroadcastChannel && (inBackground(new BroadcastChannel(name)) as NotificationChannel);

/** The connections on this thread, which hear each other at once. */
const neighbours = new Set<Notifications>();

export class Notifications extends Listeners<Notification> {
  private readonly channel: NotificationChannel | undefined;
  /** Until another thread is heard from, commits are not broadcast: that is a good part of a small write's cost. */
  private isAlone = true;

  constructor(
    private readonly name: string,
    openChannel = openBroadcastChannel,
  ) {
    super();
    neighbours.add(this);
    this.channel = openChannel(name);
    if (!this.channel) return;
    this.channel.onmessage = ({ data }) => this.receive(data);
    this.channel.postMessage('hello');
  }

  /** Whether another connection to the store is open, or has been. */
  get hasCompany(): boolean {
    return !this.isAlone || [...neighbours].some((other) => other !== this && other.name === this.name);
  }

  send(notification: Notification): void {
    if (!neighbours.has(this)) return;
    for (const other of neighbours) if (other !== this && other.name === this.name) other.emit(notification);
    if (!this.isAlone || (notification !== 'commit' && notification !== 'busy'))
      this.channel?.postMessage(notification);
  }

  close(): void {
    // An answer to the greeting may still be on its way.
    if (neighbours.delete(this) && this.isAlone) this.channel?.postMessage('commit');
    this.channel?.close();
  }

  private receive(notification: Notification): void {
    // A heartbeat is no sign of company: through a page's relay, a worker hears its own.
    if (notification === 'alive') return this.emit(notification);
    // This answers the greeting, and makes up for any commit that was kept quiet.
    if (this.isAlone || notification === 'hello') this.channel!.postMessage('commit');
    this.isAlone = false;
    this.emit(notification);
  }
}
