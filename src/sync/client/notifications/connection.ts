import { ignore } from '../../../tasks/serial.js';
import type { Timer } from '../../../tasks/timers.js';
import { retryAfterOf } from '../http.js';
import { backOff } from '../schedule.js';

/** A socket that has lasted this long ends the back-off. One that the server drops at once does not. */
const STABLE_MS = 10_000;

interface ConnectionHandlers {
  /** Gives the socket's URL, and its subprotocol if it has one. It is asked again for each try. */
  locate(signal: AbortSignal): Promise<readonly [url: string, protocol?: string]>;
  opened(): void;
  received(text: string): void;
  retryMs(): number;
}

/** A WebSocket that is opened again, with back-off, until it is closed. */
export class Connection {
  private socket: WebSocket | undefined;
  private timer: Timer | undefined;
  private life = new AbortController();
  private failures = 0;

  constructor(private readonly handlers: ConnectionHandlers) {
    this.open();
  }

  /** Does nothing while it is not open. */
  send(text: string): void {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(text);
  }

  close(): void {
    clearTimeout(this.timer);
    this.life.abort();
    this.socket?.close();
    this.socket = undefined;
  }

  /** After a change of network, a socket may be dead without knowing it. */
  reopen(): void {
    this.failures = 0;
    this.open();
  }

  private open(): void {
    this.close();
    const { signal } = (this.life = new AbortController());
    const { locate, opened, received, retryMs } = this.handlers;
    const retry = (error?: unknown): void => {
      if (signal.aborted) return;
      this.close();
      const wait = Math.max(backOff(retryMs(), this.failures++), retryAfterOf(error) ?? 0);
      this.timer = setTimeout(() => this.open(), wait);
    };
    const connect = async (): Promise<void> => {
      const [url, protocol] = await locate(signal);
      if (signal.aborted) return;
      const socket = (this.socket = new WebSocket(url, protocol));
      let openedAt = Infinity;
      socket.onerror = ignore;
      socket.onopen = () => {
        openedAt = Date.now();
        if (!signal.aborted) opened();
      };
      socket.onmessage = ({ data }) => signal.aborted || received(String(data));
      socket.onclose = () => {
        if (!signal.aborted && Date.now() - openedAt > STABLE_MS) this.failures = 0;
        retry();
      };
    };
    connect().catch(retry);
  }
}
