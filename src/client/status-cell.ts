import { checkCallback } from './reporting.js';

/** A status that is a new object exactly when something in it has changed. */
export class StatusCell<Status extends object> {
  private readonly listeners = new Set<{ listener: (status: Status) => void }>();

  constructor(public value: Status) {}

  get hasListeners(): boolean {
    return this.listeners.size > 0;
  }

  listen(listener: (status: Status) => void): () => void {
    checkCallback('onStatus', listener);
    const entry = { listener };
    this.listeners.add(entry);
    return () => this.listeners.delete(entry);
  }

  update(changes: Partial<Status>): void {
    this.set({ ...this.value, ...changes });
  }

  set(status: Status): void {
    const names = Object.keys({ ...this.value, ...status }) as (keyof Status)[];
    if (names.every((name) => this.value[name] === status[name])) return;
    this.value = status;
    for (const { listener } of [...this.listeners]) {
      try {
        listener(this.value);
      } catch (error) {
        // Reported as an uncaught error is, so that it stops neither the work nor other listeners.
        queueMicrotask(() => {
          throw error;
        });
      }
    }
  }
}
