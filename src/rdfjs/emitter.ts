import { Opaque } from '../tasks/opaque.js';

export type EventName = string | symbol;

type Listener = (...args: never[]) => void;

interface Entry {
  readonly listener: Listener;
  readonly isOnce: boolean;
}

/** The methods of Node's `EventEmitter`, which RDF/JS builds on and browsers lack. */
export class Emitter extends Opaque {
  /** A list is replaced and never changed, so that listeners may come and go during an event. */
  readonly #entries = new Map<EventName, readonly Entry[]>();
  #maxListeners = Infinity;

  on(event: EventName, listener: Listener): this {
    return this.#add(event, { listener, isOnce: false }, Infinity);
  }

  addListener(event: EventName, listener: Listener): this {
    return this.on(event, listener);
  }

  once(event: EventName, listener: Listener): this {
    return this.#add(event, { listener, isOnce: true }, Infinity);
  }

  prependListener(event: EventName, listener: Listener): this {
    return this.#add(event, { listener, isOnce: false }, 0);
  }

  prependOnceListener(event: EventName, listener: Listener): this {
    return this.#add(event, { listener, isOnce: true }, 0);
  }

  off(event: EventName, listener: Listener): this {
    const latest = this.#entriesOf(event)
      .filter((entry) => entry.listener === listener)
      .pop();
    return this.#remove(event, latest);
  }

  removeListener(event: EventName, listener: Listener): this {
    return this.off(event, listener);
  }

  removeAllListeners(event?: EventName): this {
    if (event === undefined) this.#entries.clear();
    else this.#entries.delete(event);
    return this;
  }

  /** An `error` that has no listener is thrown, so that no failure goes unseen. */
  emit(event: EventName, ...args: unknown[]): boolean {
    const entries = this.#entriesOf(event);
    if (event === 'error' && entries.length === 0) throw args[0];
    for (const entry of entries) {
      if (entry.isOnce) this.#remove(event, entry);
      Reflect.apply(entry.listener, this, args);
    }
    return entries.length > 0;
  }

  listeners(event: EventName): Listener[] {
    return this.#entriesOf(event).map(({ listener }) => listener);
  }

  rawListeners(event: EventName): Listener[] {
    return this.listeners(event);
  }

  listenerCount(event: EventName): number {
    return this.#entriesOf(event).length;
  }

  eventNames(): EventName[] {
    return [...this.#entries.keys()];
  }

  getMaxListeners(): number {
    return this.#maxListeners;
  }

  /** The number is only kept: there is no warning about many listeners. */
  setMaxListeners(count: number): this {
    this.#maxListeners = count;
    return this;
  }

  #entriesOf(event: EventName): readonly Entry[] {
    return this.#entries.get(event) ?? [];
  }

  #add(event: EventName, entry: Entry, at: number): this {
    const entries = this.#entriesOf(event);
    this.#entries.set(event, [...entries.slice(0, at), entry, ...entries.slice(at)]);
    this.listenerAdded?.(event);
    return this;
  }

  #remove(event: EventName, entry: Entry | undefined): this {
    const others = this.#entriesOf(event).filter((other) => other !== entry);
    if (others.length > 0) this.#entries.set(event, others);
    else this.#entries.delete(event);
    return this;
  }

  protected listenerAdded?(event: EventName): void;
}
