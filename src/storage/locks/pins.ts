import { ignore } from '../../tasks/serial.js';
import type { Hold, Locks } from './locks.js';

interface Pin {
  users: number;
  hold: Promise<Hold>;
}

/** One connection's pins. All its readers of a checkpoint share one lock, so a read does not wait for a new one. */
export class Pins {
  private readonly pins = new Map<number, Pin>();
  private readonly releases = new Set<Promise<void>>();

  constructor(
    private readonly locks: Locks,
    private readonly onReleased: (generation: number) => void,
  ) {}

  /** Infinity if this connection pins nothing. */
  get oldest(): number {
    return Math.min(...this.pins.keys());
  }

  /** Returns the function that undoes this, which may be called more than once. */
  retain(generation: number): () => void {
    let pin = this.pins.get(generation);
    if (!pin) {
      this.pins.set(generation, (pin = { users: 0, hold: this.locks.pin(generation) }));
      pin.hold.catch(ignore);
    }
    pin.users++;
    let retained = true;
    return () => {
      if (retained && --pin.users === 0) this.release(generation, pin);
      retained = false;
    };
  }

  /** Resolves once a retained checkpoint is in fact locked. A lock that could not be had is asked for again. */
  async held(generation: number): Promise<void> {
    const pin = this.pins.get(generation);
    if (!pin) return;
    pin.hold = pin.hold.catch((error: unknown) => {
      if (this.pins.get(generation) !== pin) throw error;
      return this.locks.pin(generation);
    });
    await pin.hold;
  }

  /** Resolves once the pins that nobody retains are unlocked. */
  async settled(): Promise<void> {
    await Promise.all(this.releases);
  }

  releaseAll(): void {
    for (const [generation, pin] of this.pins) this.release(generation, pin);
  }

  private release(generation: number, pin: Pin): void {
    if (this.pins.get(generation) !== pin) return;
    this.pins.delete(generation);
    // This pin covers later checkpoints too, so it stays until their own pins are locked.
    const later = [...this.pins.values()].map(({ hold }) => hold);
    const released = Promise.allSettled(later)
      .then(() => pin.hold)
      .then((hold) => hold.release(), ignore)
      .then(() => {
        this.releases.delete(released);
        this.onReleased(generation);
      });
    this.releases.add(released);
  }
}
