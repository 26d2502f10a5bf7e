import type { Channel } from '../rpc/channel.js';
import { ignore } from '../tasks/serial.js';
import { core } from './operations.js';

/** Tells the engine when the page is frozen or put away, and when it is back: a worker gets no such events. */
export function relayLifecycle(channel: Channel): void {
  if (typeof document === 'undefined') return;
  const options = { signal: channel.ended };
  const relay = (isPaused: boolean) => (): void =>
    void channel.call(core.read('setPaused'), { isPaused }).catch(ignore);
  document.addEventListener('freeze', relay(true), options);
  document.addEventListener('resume', relay(false), options);
  document.defaultView?.addEventListener('pagehide', relay(true), options);
  document.defaultView?.addEventListener('pageshow', relay(false), options);
}
