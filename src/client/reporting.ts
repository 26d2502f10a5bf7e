import { describe } from '../errors/describe.js';
import { openError } from '../errors/envelope.js';
import { SixfoldError } from '../errors/error.js';
import type { CallOptions, Channel } from '../rpc/channel.js';

export type OnError = (error: unknown) => void;

export function checkCallback(owner: string, callback: unknown): void {
  if (typeof callback === 'function') return;
  throw new SixfoldError('INVALID_ARGUMENT', `${owner} takes a function, not ${describe(callback)}.`);
}

/** The life of a subscription or a listener: whether the app may still be called, and how it hears of errors. */
export class Reporting {
  private readonly life = new AbortController();
  /** Aborted once it has ended, whichever way. */
  readonly ended = this.life.signal;
  private isStopped = false;
  /** The app's own `close` ends it without a word. To start it after that is an error. */
  private readonly isLate: boolean;

  constructor(
    private readonly channel: Channel,
    private readonly onError: OnError | undefined,
  ) {
    if (onError !== undefined) checkCallback('onError', onError);
    this.isLate = channel.isClosing;
  }

  get isActive(): boolean {
    return !this.ended.aborted && (this.isLate || !this.channel.isClosing);
  }

  /** For the app, which hears nothing after this. */
  readonly stop = (): void => {
    this.isStopped = true;
    this.life.abort();
  };

  /** Reports an error that ends it. */
  readonly fail: OnError = (error) => {
    this.report(error);
    this.life.abort();
  };

  report(error: unknown): void {
    if (!this.isActive) return;
    queueMicrotask(() => {
      if (!this.isStopped) this.handle(error);
    });
  }

  /** Runs the app's callback. What that throws is reported even if it has stopped itself first. */
  deliver<T>(callback: (value: T) => void, value: T): void {
    try {
      if (this.isActive) callback(value);
    } catch (error) {
      queueMicrotask(() => this.handle(error));
    }
  }

  /** The options for the engine's stream, which reports until it is cancelled. */
  callOptions(answers: CallOptions['answers']): CallOptions {
    return {
      answers: { ...answers, ended: (envelope) => this.fail(openError(envelope)) },
      onFailure: this.fail,
    };
  }

  onEnd(cleanUp: () => unknown): void {
    this.ended.addEventListener('abort', cleanUp);
  }

  /** Runs in a microtask of its own, so that an error which nobody handles is an uncaught one and stops nothing. */
  private handle(error: unknown): void {
    const { onError } = this;
    if (!onError) throw error;
    onError(error);
  }
}
