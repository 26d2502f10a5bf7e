export type Timer = ReturnType<typeof setTimeout>;

/** Lets a Node process end although this timer or channel is still open. Does nothing in a browser. */
export function inBackground<T>(handle: T): T {
  (handle as { unref?(): void }).unref?.();
  return handle;
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/** Rejects with `error()` unless `promise` settles in time. */
export function withDeadline<T>(promise: Promise<T>, milliseconds: number, error: () => Error): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(error()), milliseconds);
    void promise.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

// Taken now, so that an app's fake timers cannot stall the engine.
const { setImmediate } = globalThis as { setImmediate?: (callback: () => void) => void };
const sleepers: (() => void)[] = [];
let channel: MessageChannel | undefined;

/** Resolves in a later task of the event loop. A zero timeout would be stretched to 4 ms, or 1 s in a hidden tab. */
export function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (setImmediate) return setImmediate(resolve);
    if (!channel) {
      channel = new MessageChannel();
      channel.port1.onmessage = () => sleepers.shift()!();
    }
    sleepers.push(resolve);
    channel.port2.postMessage(0);
  });
}

/** A timer that is set for longer fires at once. */
export const MAX_TIMER_MS = 2 ** 31 - 1;
