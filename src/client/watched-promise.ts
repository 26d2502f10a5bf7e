import { ignore } from '../tasks/serial.js';

/**
 * A promise that knows whether anyone has asked for its outcome. `await` calls `then` on a subclass, which it does
 * not on a plain promise. It never counts as an unhandled rejection: reporting a failure is up to its maker.
 */
export class WatchedPromise<T> extends Promise<T> {
  isHandled = false;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  static of<T>(source: Promise<T>): WatchedPromise<T> {
    const watched = new WatchedPromise<T>((resolve, reject) => void source.then(resolve, reject));
    void Promise.prototype.then.call(watched, ignore, ignore);
    return watched;
  }

  override then<Value = T, Recovered = never>(
    onValue?: ((value: T) => Value | PromiseLike<Value>) | null,
    onError?: ((reason: unknown) => Recovered | PromiseLike<Recovered>) | null,
  ): Promise<Value | Recovered> {
    this.isHandled = true;
    return super.then(onValue, onError);
  }
}
