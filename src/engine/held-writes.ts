import { Serial } from '../tasks/serial.js';
import type { Call } from './call.js';

/** The writes that wait for their feature, and all writes after them. A write joins its queue as it starts. */
export class HeldWrites {
  private readonly serial = new Serial();
  private readonly held = new Set<Call>();

  get isEmpty(): boolean {
    return this.held.size === 0;
  }

  /** Starts a write once its feature is there, and the writes that arrived before it have started. */
  async hold<Feature>(
    call: Call,
    loading: Promise<Feature>,
    start: (feature: Feature) => Promise<unknown>,
  ): Promise<unknown> {
    this.held.add(call);
    const started = this.serial.run(async () => {
      try {
        const feature = await loading;
        call.task.check();
        return { result: start(feature) };
      } finally {
        this.held.delete(call);
      }
    });
    return (await call.task.race(started)).result;
  }

  /** Starts a read after the held writes, if any of them is small. */
  read<T>(start: () => Promise<T>): Promise<T> {
    if (!this.hasSmall()) return start();
    return this.serial.run(async () => ({ result: start() })).then(({ result }) => result);
  }

  drained(): Promise<void> {
    return this.serial.drained();
  }

  private hasSmall(): boolean {
    for (const { request } of this.held) if (request.isSmall || request.isBrief) return true;
    return false;
  }
}
