import { inBackground } from '../tasks/timers.js';

/**
 * What connections to one store tell each other. A hint may come late or never, so nothing's correctness rests on
 * one. `commit` and `checkpoint`: the store has moved on. `want`: someone waits to write. `alive`: the writer runs.
 */
export type Hint = 'commit' | 'checkpoint' | 'want' | 'alive';

/** The connections on this thread, which hear each other at once. */
const neighbours = new Set<Hints>();

export class Hints {
  private readonly listeners = new Set<(hint: Hint) => void>();
  private readonly channel: BroadcastChannel | undefined;

  constructor(private readonly name: string) {
    neighbours.add(this);
    if (typeof BroadcastChannel === 'undefined') return;
    this.channel = new BroadcastChannel(name);
    this.channel.onmessage = ({ data }) => this.deliver(data);
    inBackground(this.channel);
  }

  /** Returns the function that stops the listening. */
  listen(listener: (hint: Hint) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  send(hint: Hint): void {
    if (!neighbours.has(this)) return;
    for (const other of neighbours) if (other !== this && other.name === this.name) other.deliver(hint);
    this.channel?.postMessage(hint);
  }

  close(): void {
    neighbours.delete(this);
    this.channel?.close();
  }

  private deliver(hint: Hint): void {
    for (const listener of this.listeners) listener(hint);
  }
}
